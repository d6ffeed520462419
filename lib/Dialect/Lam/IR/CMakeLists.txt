lamfork_library(LamforkLamDialect
  ArrayOps.cpp
  DataOps.cpp
  FunctionOps.cpp
  LamDialect.cpp
  LamTypes.cpp
  LocationOps.cpp
  MemoryOps.cpp
  ProgramOps.cpp
  LINK MLIRArithDialect MLIRFuncDialect MLIRIR MLIRLLVMDialect)
