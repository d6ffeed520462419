lamfork_library(LamforkNetTransforms
  Expand.cpp
  OutlineRealForks.cpp
  PinThreads.cpp

  LINK
  LamforkNetDialect
  MLIRArithDialect
  MLIRFuncDialect
  MLIRPass
  MLIRSCFDialect
  MLIRTransformUtils
)
