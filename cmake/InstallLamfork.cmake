# The installed tree, which may be moved, and the Debian package. The tools install themselves.

include(CMakePackageConfigHelpers)

install(DIRECTORY ${LAMFORK_RESOURCE_DIR}/ DESTINATION ${LAMFORK_RESOURCE_SUBDIR})
install(FILES README.md DESTINATION share/doc/lamfork)
install(DIRECTORY docs examples DESTINATION share/doc/lamfork)
install(DIRECTORY utils/vim utils/vscode DESTINATION share/lamfork PATTERN node_modules EXCLUDE PATTERN .gitignore EXCLUDE)

# The build tree has the same layout, so the package works from there too.
set(package_dir ${PROJECT_BINARY_DIR}/lib/cmake/Lamfork)
configure_file(cmake/LamforkConfig.cmake ${package_dir}/LamforkConfig.cmake COPYONLY)
write_basic_package_version_file(${package_dir}/LamforkConfigVersion.cmake COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)
install(DIRECTORY ${package_dir} DESTINATION lib/cmake)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME lamfork)
set(CPACK_PACKAGE_CONTACT "The lamfork project")
set(CPACK_PACKAGE_DESCRIPTION "One program says what every thread does, and compiles to deadlock-free native code.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These link the user's programs.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "clang-22, lld-22")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libclang-rt-22-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libopenmpi-dev, openmpi-bin")
include(CPack)
