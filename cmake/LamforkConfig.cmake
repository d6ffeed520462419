# The package that `find_package(Lamfork)` loads.

cmake_policy(VERSION 3.20...3.25)

if(NOT TARGET Lamfork::lamfork)
  get_filename_component(_lamfork_tool ${CMAKE_CURRENT_LIST_DIR}/../../../bin/lamfork ABSOLUTE)
  add_executable(Lamfork::lamfork IMPORTED GLOBAL)
  set_target_properties(Lamfork::lamfork PROPERTIES IMPORTED_LOCATION ${_lamfork_tool})
  unset(_lamfork_tool)
endif()

# lamfork_add_executable(NAME SOURCE [OPTIONS OPTION...] [LIBRARIES TARGET...])
#
# Builds the program NAME into the current binary folder, and again whenever SOURCE or one of its imports changes.
# OPTIONS go to `lamfork build`, and LIBRARIES are static libraries that define the program's `extern fn`s.
# The program's path is left in NAME_EXECUTABLE.
function(lamfork_add_executable name source)
  cmake_parse_arguments(PARSE_ARGV 2 ARG "" "" "OPTIONS;LIBRARIES")
  if(ARG_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "lamfork_add_executable takes one source file, which imports the others")
  endif()
  get_filename_component(source "${source}" ABSOLUTE)
  set(archives "")
  foreach(library IN LISTS ARG_LIBRARIES)
    list(APPEND archives $<TARGET_FILE:${library}>)
  endforeach()

  # Ninja would confuse a target with a file of the same name.
  set(program ${CMAKE_CURRENT_BINARY_DIR}/${name})
  add_custom_command(OUTPUT ${program}
    COMMAND Lamfork::lamfork build ${source} -o ${program} --depfile ${program}.d ${ARG_OPTIONS} ${archives}
    DEPENDS ${source} $<TARGET_FILE:Lamfork::lamfork> ${ARG_LIBRARIES}
    DEPFILE ${program}.d
    COMMENT "Building lamfork program ${name}"
    VERBATIM
  )
  add_custom_target(lamfork-${name} ALL DEPENDS ${program})
  set(${name}_EXECUTABLE ${program} PARENT_SCOPE)
endfunction()

foreach(component IN LISTS Lamfork_FIND_COMPONENTS)
  include(${CMAKE_CURRENT_LIST_DIR}/Lamfork${component}.cmake OPTIONAL RESULT_VARIABLE Lamfork_${component}_FOUND)
  if(Lamfork_FIND_REQUIRED_${component} AND NOT Lamfork_${component}_FOUND)
    set(Lamfork_FOUND FALSE)
    set(Lamfork_NOT_FOUND_MESSAGE "The component ${component} is not installed. The package lamfork-dev has Development.")
  endif()
endforeach()
