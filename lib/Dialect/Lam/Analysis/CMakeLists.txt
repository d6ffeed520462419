lamfork_library(LamforkLamAnalysis
  Ownership.cpp
  Representation.cpp
  LINK LamforkLamDialect LamforkLamUtils)
target_include_directories(LamforkLamAnalysis PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/runtime/include>)
