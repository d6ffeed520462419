add_subdirectory(Fuzz)

configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)

add_subdirectory(Runtime)

# The tests build the example against an installation. This only tells clang-tidy how to read it.
add_library(LamforkPluginExample OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/plugin/RepeatedSends.cpp)
target_link_libraries(LamforkPluginExample PRIVATE LamforkHeaders)

add_custom_target(check
  COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR}
  COMMAND ${LLVM_TOOLS_BINARY_DIR}/lit --succinct --verbose --output results.json ${CMAKE_CURRENT_BINARY_DIR}
  USES_TERMINAL
)
