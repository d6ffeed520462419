lamfork_library(LamforkLink
  JoinObjects.cpp
  Linker.cpp
  RuntimeFiles.cpp
)

set_property(SOURCE Linker.cpp PROPERTY COMPILE_DEFINITIONS
  LAMFORK_CLANG="${CMAKE_CXX_COMPILER}"
  LAMFORK_LLD="${LLVM_TOOLS_BINARY_DIR}/ld.lld"
)
