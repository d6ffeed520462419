lamfork_library(LamforkSupport Installation.cpp)
target_compile_definitions(LamforkSupport PRIVATE
  LAMFORK_RESOURCE_SUBDIR="${LAMFORK_RESOURCE_SUBDIR}"
  LAMFORK_VERSION="${PROJECT_VERSION}"
)
