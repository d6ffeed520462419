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
  MLIRControlFlowDialect
  MLIRMathDialect
  MLIRTransformUtils
)
