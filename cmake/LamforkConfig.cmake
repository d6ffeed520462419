# The package that `find_package(Lamfork)` loads.

cmake_policy(VERSION 3.20...3.25)

if(NOT TARGET Lamfork::lamfork)
  get_filename_component(_lamfork_tool ${CMAKE_CURRENT_LIST_DIR}/../../../bin/lamfork ABSOLUTE)
  add_executable(Lamfork::lamfork IMPORTED GLOBAL)
  set_target_properties(Lamfork::lamfork PROPERTIES IMPORTED_LOCATION ${_lamfork_tool})
  unset(_lamfork_tool)
endif()

# Walks the link interfaces from TARGET's property LAMFORK_LIBRARIES, and leaves the inputs of `lamfork build` in its
# property LAMFORK_INPUTS. An entry of the walk is `CONDITION|ITEM`. Unless IS_LAST, a name may still become a target.
function(_lamfork_gather_inputs target is_last)
  get_property(pending TARGET ${target} PROPERTY LAMFORK_LIBRARIES)
  get_property(inputs TARGET ${target} PROPERTY LAMFORK_INPUTS)
  get_property(targets TARGET ${target} PROPERTY LAMFORK_TARGETS)
  set(seen "")
  while(pending)
    list(POP_FRONT pending entry)
    if(entry IN_LIST seen OR NOT entry MATCHES "^([^|]*)\\|(.+)$")
      continue()
    endif()
    list(APPEND seen "${entry}")
    set(condition "${CMAKE_MATCH_1}")
    set(item "${CMAKE_MATCH_2}")
    set(input "")
    if(item MATCHES "^\\$<(LINK_ONLY|BUILD_INTERFACE|BUILD_LOCAL_INTERFACE):(.*)>$")
      list(APPEND pending "${condition}|${CMAKE_MATCH_2}")
    elseif(item MATCHES "^\\$<(\\$<.*>|[01]):([^<>]*)>$")
      list(APPEND pending "$<AND:${condition},${CMAKE_MATCH_1}>|${CMAKE_MATCH_2}")
    elseif(TARGET "${item}")
      list(APPEND targets ${item})
      get_target_property(type ${item} TYPE)
      if(type STREQUAL OBJECT_LIBRARY)
        set(input $<TARGET_OBJECTS:${item}>)
      elseif(NOT type STREQUAL INTERFACE_LIBRARY)
        set(input $<TARGET_FILE:${item}>)
      endif()
      get_property(needed TARGET ${item} PROPERTY INTERFACE_LINK_LIBRARIES)
      get_property(folders TARGET ${item} PROPERTY INTERFACE_LINK_DIRECTORIES)
      list(TRANSFORM folders PREPEND -L)
      foreach(next IN LISTS needed folders)
        # A static library holds the objects of the object libraries that it links.
        string(REGEX REPLACE "^\\$<LINK_ONLY:(.*)>$" "\\1" name "${next}")
        if(TARGET "${name}" AND NOT type STREQUAL INTERFACE_LIBRARY)
          get_target_property(next_type ${name} TYPE)
          if(next_type STREQUAL OBJECT_LIBRARY)
            get_property(next TARGET ${name} PROPERTY INTERFACE_LINK_LIBRARIES)
          endif()
        endif()
        list(TRANSFORM next PREPEND "${condition}|")
        list(APPEND pending ${next})
      endforeach()
    elseif(item MATCHES "^(/|-l|-L)")
      set(input "${item}")
    elseif(NOT is_last OR item IN_LIST targets OR item MATCHES "^(::@|-pthread$|\\$<INSTALL_INTERFACE:)")
      continue()
    elseif(item MATCHES "^[A-Za-z0-9_][A-Za-z0-9_.+-]*$")
      set(input -l${item})
    else()
      message(WARNING "${target} is linked without `${item}`, which `lamfork build` does not take")
    endif()
    if(input)
      list(APPEND inputs "$<${condition}:${input}>")
    endif()
  endwhile()
  list(REMOVE_DUPLICATES inputs)
  set_target_properties(${target} PROPERTIES LAMFORK_LIBRARIES "${seen}" LAMFORK_INPUTS "${inputs}"
    LAMFORK_TARGETS "${targets}")
  if(targets)
    add_dependencies(${target} ${targets})
  endif()
endfunction()

# Adds TARGET, which runs `lamfork build SOURCE -o OUTPUT` with OPTIONS and with LIBRARIES and all that they need.
function(_lamfork_add_build target source output)
  cmake_parse_arguments(PARSE_ARGV 3 ARG "" "" "OPTIONS;LIBRARIES;OTHER_OUTPUTS")
  get_filename_component(source "${source}" ABSOLUTE)
  get_filename_component(name "${output}" NAME)
  set(inputs "$<FILTER:$<TARGET_GENEX_EVAL:${target},$<TARGET_PROPERTY:${target},LAMFORK_INPUTS>>,INCLUDE,.>")
  add_custom_command(OUTPUT ${output} ${ARG_OTHER_OUTPUTS}
    COMMAND Lamfork::lamfork build ${source} -o ${output} --depfile ${output}.d ${ARG_OPTIONS} "${inputs}"
    DEPENDS ${source} $<TARGET_FILE:Lamfork::lamfork> "$<FILTER:${inputs},EXCLUDE,^->"
    DEPFILE ${output}.d
    COMMENT "Building ${name} with lamfork"
    COMMAND_EXPAND_LISTS
    VERBATIM
  )
  add_custom_target(${target} ALL DEPENDS ${output})

  # The libraries may get their own dependencies later. An imported target may be visible only in this folder.
  list(TRANSFORM ARG_LIBRARIES PREPEND "1|")
  set_property(TARGET ${target} PROPERTY LAMFORK_LIBRARIES ${ARG_LIBRARIES})
  cmake_language(EVAL CODE "
    cmake_language(DEFER CALL _lamfork_gather_inputs ${target} FALSE)
    cmake_language(DEFER DIRECTORY [[${CMAKE_SOURCE_DIR}]] CALL _lamfork_gather_inputs ${target} TRUE)")
endfunction()

# lamfork_add_executable(NAME SOURCE [OPTIONS OPTION...] [LIBRARIES TARGET...])
#
# Builds the program NAME into the current binary folder, and again whenever SOURCE or one of its imports changes.
# OPTIONS go to `lamfork build`, and LIBRARIES define the program's `extern fn`s.
# The program's path is left in NAME_EXECUTABLE.
function(lamfork_add_executable name source)
  cmake_parse_arguments(PARSE_ARGV 2 ARG "" "" "OPTIONS;LIBRARIES")
  if(ARG_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "lamfork_add_executable takes one source file, which imports the others")
  endif()
  # Ninja would confuse a target with a file of the same name.
  set(program ${CMAKE_CURRENT_BINARY_DIR}/${name})
  _lamfork_add_build(lamfork-${name} ${source} ${program} OPTIONS ${ARG_OPTIONS} LIBRARIES ${ARG_LIBRARIES})
  set(${name}_EXECUTABLE ${program} PARENT_SCOPE)
endfunction()

# lamfork_add_library(NAME SOURCE [SHARED|STATIC] [PYTHON] [OPTIONS OPTION...] [LIBRARIES TARGET...])
#
# Makes the target NAME, to link against, of the exports of SOURCE. Its header has the source's name, with `.h`. PYTHON
# also writes a module of that name beside the library, which must be shared. BUILD_SHARED_LIBS picks the default kind.
function(lamfork_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "SHARED;STATIC;PYTHON" "" "OPTIONS;LIBRARIES")
  list(LENGTH ARG_UNPARSED_ARGUMENTS count)
  if(NOT count EQUAL 1 OR (ARG_STATIC AND (ARG_SHARED OR ARG_PYTHON)))
    message(FATAL_ERROR "lamfork_add_library takes one source file, and STATIC with neither SHARED nor PYTHON")
  endif()
  get_filename_component(stem ${ARG_UNPARSED_ARGUMENTS} NAME_WLE)
  set(headers ${CMAKE_CURRENT_BINARY_DIR}/lamfork-${name}-include)
  file(MAKE_DIRECTORY ${headers})
  set(written ${headers}/${stem}.h)
  list(APPEND ARG_OPTIONS --header=${written})
  if(ARG_PYTHON)
    list(APPEND written ${CMAKE_CURRENT_BINARY_DIR}/${stem}.py)
    list(APPEND ARG_OPTIONS --python=${CMAKE_CURRENT_BINARY_DIR}/${stem}.py)
  endif()

  if(ARG_SHARED OR ARG_PYTHON OR (BUILD_SHARED_LIBS AND NOT ARG_STATIC))
    set(file ${CMAKE_CURRENT_BINARY_DIR}/lib${name}.so)
    add_library(${name} SHARED IMPORTED GLOBAL)
    set_property(TARGET ${name} PROPERTY IMPORTED_SONAME lib${name}.so)
    list(APPEND ARG_OPTIONS --library=shared LIBRARIES ${ARG_LIBRARIES})
  else()
    set(file ${CMAKE_CURRENT_BINARY_DIR}/lib${name}.a)
    add_library(${name} STATIC IMPORTED GLOBAL)
    target_link_libraries(${name} INTERFACE ${ARG_LIBRARIES} -pthread m)
    list(APPEND ARG_OPTIONS --library=static)
  endif()
  _lamfork_add_build(lamfork-${name} ${ARG_UNPARSED_ARGUMENTS} ${file} OTHER_OUTPUTS ${written} OPTIONS ${ARG_OPTIONS})
  set_target_properties(${name} PROPERTIES IMPORTED_LOCATION ${file} INTERFACE_INCLUDE_DIRECTORIES ${headers})
  add_dependencies(${name} lamfork-${name})
endfunction()

foreach(component IN LISTS Lamfork_FIND_COMPONENTS)
  include(${CMAKE_CURRENT_LIST_DIR}/Lamfork${component}.cmake OPTIONAL RESULT_VARIABLE Lamfork_${component}_FOUND)
  if(Lamfork_FIND_REQUIRED_${component} AND NOT Lamfork_${component}_FOUND)
    set(Lamfork_FOUND FALSE)
    set(Lamfork_NOT_FOUND_MESSAGE "The component ${component} is not installed. The package lamfork-dev has Development.")
  endif()
endforeach()
