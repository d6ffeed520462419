lamfork_library(LamforkRegistration
  Dialects.cpp
  Passes.cpp
  ToolOptions.cpp
  Translations.cpp

  LINK
  LamforkLamDialect
  MLIRArithDialect
  MLIRBuiltinToLLVMIRTranslation
  MLIRControlFlowDialect
  MLIRFuncDialect
  MLIRFuncInlinerExtension
  MLIRLLVMDialect
  MLIRLLVMToLLVMIRTranslation
  MLIRMathDialect
  MLIRReconcileUnrealizedCasts
  MLIRSCFDialect
  MLIRSCFToControlFlow
  MLIRTransforms
  MLIRTranslateLib
  MLIRUBDialect
)
target_compile_definitions(LamforkRegistration PRIVATE LAMFORK_VERSION="${PROJECT_VERSION}")
