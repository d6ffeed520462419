lamfork_library(LamforkSyntax
  Encoding.cpp
  ForeignSyntax.cpp
  Lexer.cpp
  Loader.cpp
  ParseChoreo.cpp
  ParseItem.cpp
  ParseLocal.cpp
  ParsePattern.cpp
  ParsePrimary.cpp
  ParseStatement.cpp
  ParseType.cpp
  Parser.cpp
  LINK LamforkBasic
)
