lamfork_library(LamforkPipelines
  LLVMPipelines.cpp
  Pipelines.cpp

  LINK
  LamforkChorToNet
  LamforkChorTransforms
  LamforkDebugInfo
  LamforkLamToLLVM
  LamforkLamTransforms
  LamforkLegalize
  LamforkLLVMPasses
  LamforkNetToLLVM
  LamforkNetTransforms
  MLIRPass
)
