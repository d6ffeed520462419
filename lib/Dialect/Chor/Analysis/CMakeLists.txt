lamfork_library(LamforkChorAnalysis
  Fusability.cpp
  Io.cpp
  OutsideOwners.cpp

  LINK
  LamforkChorDialect
)
