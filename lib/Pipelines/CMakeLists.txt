lamfork_library(LamforkPipelines
  LLVMPipelines.cpp
  Pipelines.cpp

  LINK
  LamforkChorToNet
  LamforkLamToLLVM
  LamforkLegalize
  LamforkLLVMPasses
  LamforkNetToLLVM
  MLIRPass
)
