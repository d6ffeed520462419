# The runtime that compiled programs link, plain and once for each sanitizer. It never links LLVM.

add_subdirectory(prelude)

# The slow paths, which go into the archive.
set(RUNTIME_SOURCES
)

# The fast paths, which also ship as bitcode so that they inline into generated code.
set(FAST_PATH_SOURCES
  Messages/FastPaths.cpp
)

include(LamforkRuntime)

lamfork_runtime_variant("")
foreach(sanitizer IN LISTS LAMFORK_SANITIZERS)
  lamfork_runtime_variant(${sanitizer})
endforeach()
