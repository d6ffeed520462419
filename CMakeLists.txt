cmake_minimum_required(VERSION 3.25)

# The runtime's fast paths ship as bitcode, which only a matching Clang can write.
if(NOT DEFINED CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX})
  find_program(CMAKE_C_COMPILER clang-22 REQUIRED)
  find_program(CMAKE_CXX_COMPILER clang++-22 REQUIRED)
endif()

# The compiler itself gains nothing from -O3 but a longer build.
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "Flags of a release build")

project(Lamfork VERSION 0.1.0 DESCRIPTION "A compiler for choreographies that fork" LANGUAGES C CXX)

option(LAMFORK_WERROR "Treat compiler warnings as errors" OFF)
option(LAMFORK_ASSERTIONS "Check the compiler's invariants, whatever the build type" OFF)
option(LAMFORK_FUZZ "Instrument the front end and build lamfork-fuzzer" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME compiler)

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # Without this setting, ccache passes over whatever uses a precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros ${CCACHE})
endif()

add_compile_options(-Wall -Wextra -Wno-unused-parameter $<$<BOOL:${LAMFORK_WERROR}>:-Werror>)

find_package(MLIR 22.1 REQUIRED CONFIG HINTS /usr/lib/llvm-22)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake ${MLIR_CMAKE_DIR} ${LLVM_CMAKE_DIR})
include(AddLamfork)
include(LamforkMath)

add_subdirectory(include/lamfork)
add_subdirectory(lib)
add_subdirectory(runtime)
add_subdirectory(tools)
add_subdirectory(test)
add_subdirectory(utils/benchmarks)

include(InstallLamfork)
