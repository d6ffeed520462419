lamfork_library(LamforkLamDialect
  ArrayOps.cpp
  DataOps.cpp
  FunctionOps.cpp
  LamDialect.cpp
  LamTypes.cpp
  LocationOps.cpp
  ProgramOps.cpp
  LINK MLIRArithDialect MLIRFuncDialect MLIRIR)
