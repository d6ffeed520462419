set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Collectives.mlir)
file(READ Collectives.mlir text)
file(GENERATE OUTPUT Collectives.mlir.inc CONTENT "R\"mlir(${text})mlir\"\n")

lamfork_library(LamforkNetTransforms
  Collectives.cpp
  Expand.cpp
  OutlineRealForks.cpp
  PinThreads.cpp

  LINK
  LamforkNetDialect
  MLIRArithDialect
  MLIRControlFlowDialect
  MLIRFuncDialect
  MLIRParser
  MLIRPass
  MLIRSCFDialect
  MLIRTransformUtils
)
target_include_directories(LamforkNetTransforms PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
