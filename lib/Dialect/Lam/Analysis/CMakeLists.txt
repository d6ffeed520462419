lamfork_library(LamforkLamAnalysis
  Equivalence.cpp
  Ownership.cpp
  Representation.cpp
  Stage.cpp
  LINK LamforkLamDialect LamforkLamUtils)
