lamfork_library(LamforkPipelines
  Pipelines.cpp

  LINK
  LamforkChorToNet
  LamforkLamToLLVM
  LamforkLegalize
  LamforkNetToLLVM
  MLIRPass
)
