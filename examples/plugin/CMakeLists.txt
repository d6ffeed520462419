cmake_minimum_required(VERSION 3.25)
project(RepeatedSends LANGUAGES C CXX)

# MLIR's libraries are built without assertions, and its headers must agree.
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_package(Lamfork 0.1 REQUIRED COMPONENTS Development)
lamfork_add_plugin(RepeatedSends RepeatedSends.cpp)

add_custom_target(check
  COMMAND ${LLVM_TOOLS_BINARY_DIR}/lit --verbose ${PROJECT_SOURCE_DIR}/test
    --param plugin=$<TARGET_FILE:RepeatedSends>
    --param tools=$<TARGET_FILE_DIR:Lamfork::lamfork>:${LLVM_TOOLS_BINARY_DIR}
  DEPENDS RepeatedSends
  VERBATIM
)
