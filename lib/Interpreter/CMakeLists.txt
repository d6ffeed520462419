lamfork_library(LamforkInterpreter
  Calls.cpp
  Choreographies.cpp
  Interpreter.cpp
  Intrinsics.cpp
  LastUses.cpp
  LocalExpressions.cpp
  Operators.cpp
  Structure.cpp
  Value.cpp

  LINK
  LamforkSema
)
