lamfork_library(LamforkLLVMPasses
  CopyConstantTables.cpp
  ForbidPeeling.cpp
  FunctionSites.cpp
  HoistChecks.cpp
  InlineRecursion.cpp
  InsertStackChecks.cpp
  LimitInlining.cpp
  Loops.cpp
  NarrowStencils.cpp
  ProveReadsAhead.cpp
  RelaxTailCalls.cpp
  Repetition.cpp
  ShortenCycles.cpp
  SkipColdFunctions.cpp
  SkipHugeFunctions.cpp
  SplitRarePaths.cpp
)
target_include_directories(LamforkLLVMPasses PRIVATE ${PROJECT_SOURCE_DIR}/runtime/include)
set_target_properties(LamforkLLVMPasses PROPERTIES POSITION_INDEPENDENT_CODE ON)

add_library(LamforkOptPlugin MODULE Plugin.cpp)
target_link_libraries(LamforkOptPlugin PRIVATE LamforkLLVMPasses)
target_compile_definitions(LamforkOptPlugin PRIVATE LAMFORK_VERSION="${PROJECT_VERSION}")
target_link_options(LamforkOptPlugin PRIVATE --ld-path=${LLVM_TOOLS_BINARY_DIR}/ld.lld LINKER:--gc-sections,--as-needed)
set_target_properties(LamforkOptPlugin PROPERTIES
  OUTPUT_NAME LLVMPasses PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${LAMFORK_RESOURCE_DIR})
