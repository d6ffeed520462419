lamfork_library(LamforkLamToLLVM
  Buffers.cpp
  Cells.cpp
  CodeBuilder.cpp
  Functions.cpp
  LamToLLVM.cpp
  ModuleLowering.cpp
  RuntimeCalls.cpp

  LINK
  LamforkLamTransforms
  LamforkLegalize
  MLIRArithToLLVM
  MLIRControlFlowToLLVM
  MLIRLLVMCommonConversion
  MLIRMathToLLVM
  MLIRUBToLLVM
)
