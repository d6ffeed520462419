lamfork_library(LamforkLamAnalysis
  Ownership.cpp
  Representation.cpp
  Stage.cpp
  LINK LamforkLamDialect LamforkLamUtils)
