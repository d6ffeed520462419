lamfork_library(LamforkFormat
  Format.cpp
  Layout.cpp
  Pieces.cpp
  Spacing.cpp
  Writer.cpp
  LINK LamforkSyntax
)
