lamfork_library(LamforkInterpreter
  Assignments.cpp
  Calls.cpp
  ChoreoControlFlow.cpp
  ChoreoSteps.cpp
  Choreographies.cpp
  Collectives.cpp
  Interpreter.cpp
  Intrinsics.cpp
  LastUses.cpp
  LocalExpressions.cpp
  Operators.cpp
  Structure.cpp
  Value.cpp

  LINK
  LamforkSema
  LamforkSystemIO
)
# Hashes and the text of floats are defined once, by the runtime.
target_include_directories(LamforkInterpreter PRIVATE ${PROJECT_SOURCE_DIR}/runtime/include)
