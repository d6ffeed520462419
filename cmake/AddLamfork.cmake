# How the compiler's libraries, tools and generated files are declared.

include(TableGen)
include(AddLLVM)
include(AddMLIR)

# Where the tools look for the prelude and the runtime, relative to their own prefix.
set(LAMFORK_RESOURCE_SUBDIR lib/lamfork)
set(LAMFORK_RESOURCE_DIR ${PROJECT_BINARY_DIR}/${LAMFORK_RESOURCE_SUBDIR})

add_library(LamforkHeaders INTERFACE)
target_include_directories(LamforkHeaders INTERFACE ${PROJECT_SOURCE_DIR}/include)
target_include_directories(LamforkHeaders SYSTEM INTERFACE
  ${PROJECT_BINARY_DIR}/include ${LLVM_INCLUDE_DIRS} ${MLIR_INCLUDE_DIRS})
target_compile_options(LamforkHeaders INTERFACE -fno-exceptions)
target_link_libraries(LamforkHeaders INTERFACE LLVM)
target_compile_features(LamforkHeaders INTERFACE $<INSTALL_INTERFACE:cxx_std_20>)
if(LAMFORK_ASSERTIONS)
  target_compile_options(LamforkHeaders INTERFACE $<BUILD_INTERFACE:-UNDEBUG>)
endif()

add_custom_target(lamfork-generated-headers)

# Parsing MLIR's headers is most of the work of compiling a file that uses them.
file(CONFIGURE OUTPUT Precompiled.cpp CONTENT "")
add_library(LamforkPrecompiled OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/Precompiled.cpp)
target_link_libraries(LamforkPrecompiled PRIVATE LamforkHeaders)
target_precompile_headers(LamforkPrecompiled PRIVATE ${CMAKE_CURRENT_LIST_DIR}/Precompiled.h)
target_compile_options(LamforkPrecompiled PRIVATE "SHELL:-Xclang -fno-pch-timestamp")

# lamfork_tablegen(FILE.td OUTPUT "FLAGS" [OUTPUT "FLAGS"]...)
function(lamfork_tablegen definitions)
  set(LLVM_TARGET_DEFINITIONS ${definitions})
  while(ARGN)
    list(POP_FRONT ARGN output flags)
    separate_arguments(flags)
    mlir_tablegen(${output} ${flags} EXTRA_INCLUDES ${PROJECT_SOURCE_DIR}/include ${MLIR_INCLUDE_DIRS})
  endwhile()
  file(RELATIVE_PATH target ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/${definitions})
  string(MAKE_C_IDENTIFIER ${target} target)
  add_custom_target(${target} DEPENDS ${TABLEGEN_OUTPUT})
  add_dependencies(lamfork-generated-headers ${target})
endfunction()

# lamfork_library(NAME SOURCE... [LINK LIBRARY...])
function(lamfork_library name)
  cmake_parse_arguments(ARG "" "" "LINK" ${ARGN})
  add_library(${name} STATIC ${ARG_UNPARSED_ARGUMENTS})
  target_link_libraries(${name} PUBLIC LamforkHeaders LamforkMath ${ARG_LINK})
  add_dependencies(${name} lamfork-generated-headers)
  if(ARG_LINK MATCHES "MLIR|Dialect" AND NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
    target_precompile_headers(${name} REUSE_FROM LamforkPrecompiled)
  endif()
endfunction()

# lamfork_tool(NAME SOURCE... [LINK LIBRARY...])
function(lamfork_tool name)
  cmake_parse_arguments(ARG "" "" "LINK" ${ARGN})
  add_executable(${name} ${ARG_UNPARSED_ARGUMENTS})
  target_link_libraries(${name} PRIVATE LamforkHeaders ${ARG_LINK})
  target_link_options(${name} PRIVATE --ld-path=${LLVM_TOOLS_BINARY_DIR}/ld.lld -Wl,--gc-sections)
  if(CMAKE_CURRENT_SOURCE_DIR STREQUAL ${PROJECT_SOURCE_DIR}/tools/${name})
    install(TARGETS ${name} DESTINATION bin)
    set_property(GLOBAL APPEND PROPERTY LAMFORK_TOOLS ${name})
  endif()
endfunction()

# Lets the plugins that TOOL loads use all of these libraries, whatever the tool itself needs of them.
function(lamfork_host_plugins tool)
  set(libraries
    LamforkChorAnalysis LamforkChorDialect LamforkLamAnalysis LamforkLamDialect LamforkNetDialect
    MLIRAnalysis MLIRIR MLIRPass MLIRRewrite MLIRSupport MLIRTransformUtils MLIRTransforms)
  target_link_libraries(${tool} PRIVATE ${libraries})
  list(TRANSFORM libraries REPLACE ".+" "$<TARGET_FILE:\\0>")
  list(JOIN libraries , archives)
  target_link_options(${tool} PRIVATE LINKER:--export-dynamic,--whole-archive,${archives},--no-whole-archive)
endfunction()
