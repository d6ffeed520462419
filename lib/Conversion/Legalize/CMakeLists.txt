lamfork_library(LamforkLegalize
  Expansions.cpp
  Legalize.cpp
  MathCalls.cpp

  LINK
  LamforkLamDialect
  MLIRArithTransforms
  MLIRControlFlowDialect
  MLIRMathDialect
  MLIRPass
  MLIRTransformUtils
  MLIRUBDialect
)
