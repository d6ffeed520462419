# The installed tree, which may be moved, and the Debian packages. The tools install themselves.

include(CMakePackageConfigHelpers)

install(DIRECTORY ${LAMFORK_RESOURCE_DIR}/ DESTINATION ${LAMFORK_RESOURCE_SUBDIR} PATTERN LLVMPasses.so EXCLUDE)
install(TARGETS LamforkOptPlugin DESTINATION ${LAMFORK_RESOURCE_SUBDIR})
install(FILES README.md DESTINATION share/doc/lamfork)
install(DIRECTORY docs examples DESTINATION share/doc/lamfork PATTERN __pycache__ EXCLUDE)
install(DIRECTORY utils/vim utils/vscode DESTINATION share/lamfork PATTERN node_modules EXCLUDE PATTERN .gitignore EXCLUDE)

# Every program holds musl's math library and Boost's context switch.
install(FILES /usr/share/doc/musl-dev/copyright DESTINATION share/doc/lamfork RENAME copyright.musl OPTIONAL)

# The manual pages and the completions come from each tool's `--help`.
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)
get_property(tools GLOBAL PROPERTY LAMFORK_TOOLS)
set(generator ${PROJECT_SOURCE_DIR}/utils/packaging/generate.py)
file(GLOB generator_sources ${PROJECT_SOURCE_DIR}/utils/packaging/*.py)
add_custom_command(OUTPUT share/man/man1/lamfork.1.gz
  COMMAND Python3::Interpreter -B ${generator} ${PROJECT_VERSION} ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} share ${tools}
  DEPENDS ${tools} ${generator_sources}
  COMMENT "Writing the manual pages and completions")
add_custom_target(lamfork-manual ALL DEPENDS share/man/man1/lamfork.1.gz)
install(DIRECTORY ${PROJECT_BINARY_DIR}/share/ DESTINATION share PATTERN doc EXCLUDE)
install(FILES ${PROJECT_BINARY_DIR}/share/doc/changelog.gz DESTINATION share/doc/lamfork)
install(FILES ${PROJECT_BINARY_DIR}/share/doc/changelog.gz DESTINATION share/doc/lamfork-dev COMPONENT development)

# The build tree has the same layout, so the package works from there too.
set(package_dir ${PROJECT_BINARY_DIR}/lib/cmake/Lamfork)
configure_file(cmake/LamforkConfig.cmake ${package_dir}/LamforkConfig.cmake COPYONLY)
write_basic_package_version_file(${package_dir}/LamforkConfigVersion.cmake COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)
install(FILES ${package_dir}/LamforkConfig.cmake ${package_dir}/LamforkConfigVersion.cmake DESTINATION lib/cmake/Lamfork)

include(InstallDevelopment)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME lamfork)
# Debian's format demands an address, and the project has none.
set(CPACK_PACKAGE_CONTACT "The lamfork project <lamfork@lamfork.invalid>")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

set(CPACK_DEBIAN_COMPILER_PACKAGE_NAME lamfork)
set(CPACK_DEBIAN_COMPILER_DESCRIPTION
  "One program says what every thread does, and compiles to deadlock-free\nnative code.")
set(CPACK_DEBIAN_COMPILER_PACKAGE_SHLIBDEPS ON)
# These link the user's programs.
set(CPACK_DEBIAN_COMPILER_PACKAGE_DEPENDS "clang-22, lld-22")
set(CPACK_DEBIAN_COMPILER_PACKAGE_RECOMMENDS "libclang-rt-22-dev")
set(CPACK_DEBIAN_COMPILER_PACKAGE_SUGGESTS "libopenmpi-dev, openmpi-bin")

set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_NAME lamfork-dev)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEVELOPMENT_DESCRIPTION
  "The headers, TableGen files, libraries and CMake targets for building\npasses, dialects and tools on lamfork.")
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_DEPENDS
  "lamfork (= ${PROJECT_VERSION}), libmlir-22-dev, llvm-22-dev, mlir-22-tools, libzstd-dev, zlib1g-dev")
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_RECOMMENDS "cmake, llvm-22-tools")
include(CPack)
