# How one variant of the runtime becomes an archive and a bitcode file in the resource folder.

set(LAMFORK_SANITIZERS address thread undefined CACHE STRING "The sanitizers that `--sanitize` can offer")

set(Boost_USE_STATIC_LIBS ON)
find_package(Boost 1.81 REQUIRED CONFIG COMPONENTS context)
find_package(Threads REQUIRED)

# Boost.Context's switches go inside the archive, so that linking a program needs no Boost.
get_target_property(boost_context_archive Boost::context LOCATION)
execute_process(COMMAND ${CMAKE_AR} t ${boost_context_archive} OUTPUT_VARIABLE members COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "(make|jump)_[^\n]+" BOOST_CONTEXT_OBJECTS "${members}")
execute_process(COMMAND ${CMAKE_AR} xo ${boost_context_archive} ${BOOST_CONTEXT_OBJECTS}
  WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} COMMAND_ERROR_IS_FATAL ANY)
list(TRANSFORM BOOST_CONTEXT_OBJECTS PREPEND ${CMAKE_CURRENT_BINARY_DIR}/)

# Builds every variant.
add_custom_target(lamfork-runtime ALL)

# Compiles TARGET as runtime code. It is optimised whatever the build type, because the stack
# reserve of Api.h holds only for optimised frames.
function(lamfork_runtime_options target sanitizer)
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR}/runtime/include ${PROJECT_SOURCE_DIR}/runtime)
  target_link_libraries(${target} PUBLIC Boost::headers)
  target_compile_options(${target} PRIVATE
    -O2 -fPIC -fvisibility=hidden -fno-exceptions -fno-rtti -fno-stack-protector -ffunction-sections -fdata-sections)
  if(sanitizer)
    string(TOUPPER ${sanitizer} name)
    target_compile_definitions(${target} PUBLIC LAMFORK_SANITIZE LAMFORK_SANITIZE_${name})
    set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endif()
endfunction()

# lamfork_runtime_code(NAME KIND SANITIZER SOURCE...) adds a library of machine code, which is instrumented here.
function(lamfork_runtime_code name kind sanitizer)
  add_library(${name} ${kind} ${ARGN})
  lamfork_runtime_options(${name} "${sanitizer}")
  # Any other model may allocate, and so needs more stack than a fiber has.
  target_compile_options(${name} PRIVATE -ftls-model=initial-exec)
  target_link_libraries(${name} PUBLIC Threads::Threads)
  target_link_options(${name} PUBLIC -Wl,-z,now)
  if(sanitizer)
    target_compile_options(${name} PUBLIC -fsanitize=${sanitizer} -fno-sanitize-recover=all -gline-tables-only)
    target_link_options(${name} PUBLIC -fsanitize=${sanitizer})
  endif()
endfunction()

# lamfork_runtime_archive(NAME SANITIZER SOURCE...) makes libNAME.a in the resource folder.
function(lamfork_runtime_archive name sanitizer)
  lamfork_runtime_code(${name} STATIC "${sanitizer}" ${ARGN})
  set_target_properties(${name} PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${LAMFORK_RESOURCE_DIR})
  add_dependencies(lamfork-runtime ${name})
endfunction()

# Makes libLamforkRuntime[-SANITIZER].a for programs and libLamforkLibraryHost[-SANITIZER].a for libraries, and
# runtime[-SANITIZER].bc from FAST_PATH_SOURCES. The backend instruments the bitcode, together with the generated code.
function(lamfork_runtime_variant sanitizer)
  if(sanitizer)
    set(suffix -${sanitizer})
  endif()
  lamfork_runtime_code(LamforkCommon${suffix} OBJECT "${sanitizer}" ${RUNTIME_SOURCES} ${FAST_PATH_SOURCES})
  set(common $<TARGET_OBJECTS:LamforkCommon${suffix}> ${BOOST_CONTEXT_OBJECTS} ${LAMFORK_MATH_OBJECT})
  lamfork_runtime_archive(LamforkRuntime${suffix} "${sanitizer}" ${PROGRAM_SOURCES} ${common})
  lamfork_runtime_archive(LamforkLibraryHost${suffix} "${sanitizer}" ${LIBRARY_SOURCES} ${common})

  set(objects LamforkFastPaths${suffix})
  add_library(${objects} OBJECT ${FAST_PATH_SOURCES})
  lamfork_runtime_options(${objects} "${sanitizer}")
  target_compile_options(${objects} PRIVATE -emit-llvm -g0 -ftls-model=local-exec)
  set_target_properties(${objects} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

  set(bitcode ${LAMFORK_RESOURCE_DIR}/runtime${suffix}.bc)
  add_custom_command(OUTPUT ${bitcode}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${LAMFORK_RESOURCE_DIR}
    COMMAND ${LLVM_TOOLS_BINARY_DIR}/llvm-link $<TARGET_OBJECTS:${objects}> -o ${bitcode}
    DEPENDS ${objects} $<TARGET_OBJECTS:${objects}>
    COMMAND_EXPAND_LISTS)
  add_custom_target(lamfork-bitcode${suffix} DEPENDS ${bitcode})
  add_dependencies(lamfork-runtime lamfork-bitcode${suffix})
endfunction()
