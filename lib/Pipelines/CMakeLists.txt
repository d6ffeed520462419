lamfork_library(LamforkPipelines
  LLVMPipelines.cpp
  Pipelines.cpp

  LINK
  LamforkChorToNet
  LamforkDebugInfo
  LamforkLamToLLVM
  LamforkLegalize
  LamforkLLVMPasses
  LamforkNetToLLVM
  MLIRPass
)
