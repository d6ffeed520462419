lamfork_library(LamforkLink
  JoinObjects.cpp
  Library.cpp
  Linker.cpp
  RuntimeFiles.cpp
  Tools.cpp
)

set_property(SOURCE Tools.cpp PROPERTY COMPILE_DEFINITIONS
  LAMFORK_CLANG="${CMAKE_CXX_COMPILER}"
  LAMFORK_LLD="${LLVM_TOOLS_BINARY_DIR}/ld.lld"
)
