lamfork_library(LamforkNetDialect
  NetOps.cpp
  LINK LamforkLamDialect MLIRIR MLIRSideEffectInterfaces)
