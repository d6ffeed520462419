lamfork_library(LamforkLamUtils
  ControlFlow.cpp
  Functions.cpp
  LINK LamforkLamDialect MLIRControlFlowDialect MLIRTransformUtils)
