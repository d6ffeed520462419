# What others build on: the headers, the `.td` files, and the compiler's libraries as exported targets.

# Adds TARGET and all that it links of this project to the export set.
function(lamfork_export target)
  if(NOT TARGET ${target})
    return()
  endif()
  get_target_property(is_imported ${target} IMPORTED)
  get_target_property(is_exported ${target} EXPORT_NAME)
  if(is_imported OR is_exported)
    return()
  endif()
  string(REGEX REPLACE "^Lamfork" "" name ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  install(TARGETS ${target} EXPORT LamforkTargets
    ARCHIVE DESTINATION lib/lamfork-dev COMPONENT development
    INCLUDES DESTINATION include)

  # All of the project's include folders are installed as one.
  foreach(property INTERFACE_INCLUDE_DIRECTORIES INTERFACE_SYSTEM_INCLUDE_DIRECTORIES)
    get_property(folders TARGET ${target} PROPERTY ${property})
    set(guarded "")
    foreach(folder IN LISTS folders)
      cmake_path(IS_PREFIX PROJECT_SOURCE_DIR ${folder} is_in_sources)
      cmake_path(IS_PREFIX PROJECT_BINARY_DIR ${folder} is_in_build)
      if(is_in_sources OR is_in_build)
        set(folder $<BUILD_INTERFACE:${folder}>)
      endif()
      list(APPEND guarded ${folder})
    endforeach()
    set_property(TARGET ${target} PROPERTY ${property} ${guarded})
  endforeach()

  get_property(libraries TARGET ${target} PROPERTY INTERFACE_LINK_LIBRARIES)
  list(TRANSFORM libraries REPLACE "^\\$<LINK_ONLY:(.*)>$" "\\1")
  foreach(library IN LISTS libraries)
    lamfork_export(${library})
  endforeach()
endfunction()

lamfork_export(LamforkDriver)
lamfork_export(LamforkRegistration)

install(DIRECTORY include/lamfork runtime/include/lamfork ${PROJECT_BINARY_DIR}/include/lamfork
  DESTINATION include COMPONENT development
  FILES_MATCHING REGEX "\\.(h|td|def|inc)$" PATTERN CMakeFiles EXCLUDE)

configure_file(cmake/LamforkDevelopment.cmake.in ${package_dir}/LamforkDevelopment.cmake @ONLY)
install(FILES ${package_dir}/LamforkDevelopment.cmake DESTINATION lib/cmake/Lamfork COMPONENT development)
install(EXPORT LamforkTargets NAMESPACE Lamfork:: DESTINATION lib/cmake/Lamfork COMPONENT development)
export(EXPORT LamforkTargets NAMESPACE Lamfork:: FILE ${package_dir}/LamforkTargets.cmake)
