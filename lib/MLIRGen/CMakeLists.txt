lamfork_library(LamforkMLIRGen
  Assignments.cpp
  Calls.cpp
  ControlFlow.cpp
  Expressions.cpp
  Intrinsics.cpp
  ModuleGenerator.cpp
  Operators.cpp
  Patterns.cpp

  LINK
  LamforkLamDialect
  LamforkSema
  MLIRControlFlowDialect
  MLIRMathDialect
  MLIRTransformUtils
)
