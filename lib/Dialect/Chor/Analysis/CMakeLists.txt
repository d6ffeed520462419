lamfork_library(LamforkChorAnalysis
  OutsideOwners.cpp

  LINK
  LamforkChorDialect
)
