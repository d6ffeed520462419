lamfork_library(LamforkLamUtils
  ControlFlow.cpp
  Functions.cpp
  Graph.cpp
  LINK LamforkLamDialect MLIRControlFlowDialect MLIRTransformUtils)
