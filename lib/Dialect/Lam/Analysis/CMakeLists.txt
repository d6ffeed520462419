lamfork_library(LamforkLamAnalysis
  Equivalence.cpp
  HeldArrays.cpp
  Ownership.cpp
  Representation.cpp
  Stage.cpp
  LINK LamforkBasic LamforkLamDialect LamforkLamUtils)
