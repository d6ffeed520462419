lamfork_library(LamforkChorDialect
  ChorAttributes.cpp
  ChorOps.cpp
  ChorTypes.cpp
  NameScope.cpp
  Substitution.cpp
  Syntax.cpp
  TypingRules.cpp
  LINK LamforkLamDialect MLIRIR MLIRInferTypeOpInterface MLIRSideEffectInterfaces)
