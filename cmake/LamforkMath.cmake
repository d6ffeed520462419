# Cuts the math library out of musl: one object, LAMFORK_MATH_OBJECT, whose symbols start with `lamfork_math_`.
# The runtime's archives hold it for programs, and LamforkMath for the compiler.

find_file(LAMFORK_MUSL_ARCHIVE libc.a PATHS /usr/lib/${CMAKE_SYSTEM_PROCESSOR}-linux-musl NO_DEFAULT_PATH
  DOC "musl's static C library")
if(NOT LAMFORK_MUSL_ARCHIVE)
  message(FATAL_ERROR "The math library comes from musl: install musl-dev, or set LAMFORK_MUSL_ARCHIVE")
endif()

set(LAMFORK_MATH_OBJECT ${PROJECT_BINARY_DIR}/musl-math.o)
add_library(LamforkMath STATIC ${LAMFORK_MATH_OBJECT})
set_target_properties(LamforkMath PROPERTIES LINKER_LANGUAGE CXX)

block()
  set(list ${PROJECT_SOURCE_DIR}/include/lamfork/Math/Functions.def)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${list} ${LAMFORK_MUSL_ARCHIVE})
  file(STRINGS ${list} doubles REGEX "^LAMFORK_MATH_")
  list(TRANSFORM doubles REPLACE ".*\\((.*)\\)" "\\1")
  list(TRANSFORM doubles APPEND f OUTPUT_VARIABLE floats)

  foreach(name IN LISTS doubles floats)
    list(APPEND wanted --undefined=${name})
    list(APPEND renamed --redefine-sym=${name}=lamfork_math_${name} --keep-global-symbol=${name})
    # MLIR folds a `math` op by calling C's function. This makes that the one that a program would call.
    target_link_options(LamforkMath INTERFACE
      LINKER:--wrap=${name},--undefined=lamfork_math_${name},--defsym=__wrap_${name}=lamfork_math_${name})
  endforeach()

  set(fresh ${LAMFORK_MATH_OBJECT}.new)
  execute_process(COMMAND_ERROR_IS_FATAL ANY
    COMMAND ${LLVM_TOOLS_BINARY_DIR}/ld.lld --relocatable --gc-sections ${wanted} ${LAMFORK_MUSL_ARCHIVE} -o ${fresh})
  execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND ${LLVM_TOOLS_BINARY_DIR}/llvm-objcopy ${renamed} ${fresh})
  file(COPY_FILE ${fresh} ${LAMFORK_MATH_OBJECT} ONLY_IF_DIFFERENT)
endblock()
