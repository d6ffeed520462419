file(GLOB sources CONFIGURE_DEPENDS *.lfk)
set(copies)
foreach(source IN LISTS sources)
  cmake_path(GET source FILENAME name)
  list(APPEND copies ${LAMFORK_RESOURCE_DIR}/${name})
  add_custom_command(OUTPUT ${LAMFORK_RESOURCE_DIR}/${name} DEPENDS ${source}
    COMMAND ${CMAKE_COMMAND} -E copy ${source} ${LAMFORK_RESOURCE_DIR}/${name})
endforeach()
add_custom_target(lamfork-prelude DEPENDS ${copies})
add_dependencies(lamfork-generated-headers lamfork-prelude)

# Rewrites each declaration of intrinsics.lfk as `INTRINSIC(name, (parameter types), result type)`. The code generator
# and the interpreter declare their implementations from this list, so one that is missing or wrong does not compile.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS intrinsics.lfk)
file(READ intrinsics.lfk text)
string(REGEX REPLACE "//[^\n]*\n" "" text "${text}")
string(REGEX REPLACE "[a-zA-Z]+: " "" text "${text}")
string(REGEX REPLACE "(\\([^()\n]*\\));" "\\1 -> Unit;" text "${text}")
string(REGEX REPLACE "-> \\(([^()\n]*)\\) -> Unit;" "-> Pair[\\1];" text "${text}")
string(REGEX REPLACE "extern (io )?fn _([a-zA-Z0-9]+)[^(]*(\\([^()]*\\)) -> ([^;]*);" "INTRINSIC(\\2, \\3, \\4)" text "${text}")
string(REPLACE "[" "<" text "${text}")
string(REPLACE "]" ">" text "${text}")
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/include/lamfork/Intrinsics.def CONTENT "${text}\n#undef INTRINSIC\n" @ONLY)
