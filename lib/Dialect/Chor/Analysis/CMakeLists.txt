lamfork_library(LamforkChorAnalysis
  Fusability.cpp
  OutsideOwners.cpp

  LINK
  LamforkChorDialect
)
