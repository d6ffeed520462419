lamfork_library(LamforkLamAnalysis
  Equivalence.cpp
  Ownership.cpp
  Representation.cpp
  Stage.cpp
  LINK LamforkBasic LamforkLamDialect LamforkLamUtils)
