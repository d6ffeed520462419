# The heap's part of the runtime's sources.

list(APPEND RUNTIME_SOURCES
  Heap/Blocks.cpp
  Heap/Copies.cpp
  Heap/Counts.cpp
  Heap/LocationNames.cpp
  Heap/Pages.cpp
  Heap/Parts.cpp
  Heap/Reclaim.cpp
  Heap/Serialization.cpp
  Heap/Sharing.cpp
  Heap/Space.cpp
  Heap/Strings.cpp
  Heap/Updates.cpp
)

list(APPEND FAST_PATH_SOURCES
  Heap/FastPaths.cpp
)
