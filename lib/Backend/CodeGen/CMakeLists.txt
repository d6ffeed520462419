lamfork_library(LamforkBackend
  Export.cpp
  FastPaths.cpp
  ObjectFile.cpp
  Parts.cpp
  Target.cpp

  LINK
  LamforkLink
  LamforkLLVMPasses
  MLIRBuiltinToLLVMIRTranslation
  MLIRLLVMDialect
  MLIRLLVMToLLVMIRTranslation
)
target_include_directories(LamforkBackend PRIVATE ${PROJECT_SOURCE_DIR}/runtime/include)
