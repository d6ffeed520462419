lamfork_library(LamforkMLIRGen
  Assignments.cpp
  Calls.cpp
  ChoreoCalls.cpp
  ChoreoCollectives.cpp
  ChoreoControlFlow.cpp
  ChoreoExpressions.cpp
  ChoreoItems.cpp
  ChoreoLoops.cpp
  ChoreoTypes.cpp
  ControlFlow.cpp
  Exports.cpp
  Expressions.cpp
  Intrinsics.cpp
  ModuleGenerator.cpp
  Numbers.cpp
  Patterns.cpp

  LINK
  LamforkChorDialect
  LamforkLamDialect
  LamforkSema
  MLIRControlFlowDialect
  MLIRMathDialect
  MLIRTransformUtils
)
target_include_directories(LamforkMLIRGen PRIVATE ${PROJECT_SOURCE_DIR}/runtime/include)
