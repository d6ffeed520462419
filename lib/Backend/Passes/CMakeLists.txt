lamfork_library(LamforkLLVMPasses
  FunctionSites.cpp
  HoistChecks.cpp
  RecursionInliner.cpp
  SplitRarePaths.cpp
  StackChecks.cpp
)
target_include_directories(LamforkLLVMPasses PRIVATE ${PROJECT_SOURCE_DIR}/runtime/include)
set_target_properties(LamforkLLVMPasses PROPERTIES POSITION_INDEPENDENT_CODE ON)
