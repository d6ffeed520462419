lamfork_library(LamforkLamDialect
  ArrayOps.cpp
  DataOps.cpp
  FunctionOps.cpp
  Inlining.cpp
  LamDialect.cpp
  LamTypes.cpp
  LocationOps.cpp
  MemoryOps.cpp
  NumberOps.cpp
  ProgramOps.cpp
  LINK LamforkABI MLIRArithDialect MLIRControlFlowDialect MLIRFuncDialect MLIRIR MLIRLLVMDialect MLIRTransformUtils
       MLIRUBDialect)
