lamfork_library(LamforkBackend
  DebugInfo.cpp
  Export.cpp
  FastPaths.cpp
  FunctionSites.cpp
  HoistChecks.cpp
  Linker.cpp
  ObjectFile.cpp
  Optimizer.cpp
  RecursionInliner.cpp
  RuntimeFiles.cpp
  SplitRarePaths.cpp
  StackChecks.cpp
  Target.cpp

  LINK
  MLIRBuiltinToLLVMIRTranslation
  MLIRLLVMDialect
  MLIRLLVMToLLVMIRTranslation
)
target_include_directories(LamforkBackend PRIVATE ${PROJECT_SOURCE_DIR}/runtime/include)

set_property(SOURCE Linker.cpp PROPERTY COMPILE_DEFINITIONS
  LAMFORK_CLANG="${CMAKE_CXX_COMPILER}"
  LAMFORK_LLD="${LLVM_TOOLS_BINARY_DIR}/ld.lld"
)
