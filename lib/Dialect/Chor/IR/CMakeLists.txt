lamfork_library(LamforkChorDialect
  ChorAttributes.cpp
  ChorOps.cpp
  ChorTypes.cpp
  GroupOps.cpp
  Inlining.cpp
  Interfaces.cpp
  NameScope.cpp
  Queries.cpp
  Substitution.cpp
  Syntax.cpp
  TypingRules.cpp
  LINK LamforkLamDialect MLIRCallInterfaces MLIRControlFlowInterfaces MLIRFunctionInterfaces MLIRIR
    MLIRInferTypeOpInterface MLIRLoopLikeInterface MLIRSideEffectInterfaces MLIRTransformUtils)
