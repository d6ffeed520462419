set(runtime ${PROJECT_SOURCE_DIR}/runtime)
set(lists NoReturnFunctions.inc RuntimeFunctions.inc RuntimeHeaders.inc RuntimeSymbols.inc)
list(TRANSFORM lists PREPEND ${CMAKE_CURRENT_BINARY_DIR}/)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${runtime}/*.h)
add_custom_command(OUTPUT ${lists}
  COMMAND ${CMAKE_COMMAND} -DRUNTIME=${runtime} -P ${CMAKE_CURRENT_SOURCE_DIR}/ListRuntime.cmake
  DEPENDS ListRuntime.cmake ${headers})

lamfork_library(LamforkABI RuntimeFunctions.cpp ${lists})
target_include_directories(LamforkABI PUBLIC $<BUILD_INTERFACE:${runtime}/include> PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
