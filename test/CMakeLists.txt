add_subdirectory(Fuzz)

configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)

add_subdirectory(Runtime)

add_custom_target(check
  COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR}
  COMMAND ${LLVM_TOOLS_BINARY_DIR}/lit --succinct --verbose --output results.json ${CMAKE_CURRENT_BINARY_DIR}
  USES_TERMINAL
)
