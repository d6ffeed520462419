# Each of these files becomes a string literal, in NAME.inc.
foreach(path ${CMAKE_CURRENT_SOURCE_DIR}/support.py ${PROJECT_SOURCE_DIR}/runtime/include/lamfork/Runtime/Library.h)
  get_filename_component(name ${path} NAME)
  file(READ ${path} text)
  file(CONFIGURE OUTPUT ${name}.inc CONTENT "R\"file(@text@)file\"\n" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
endforeach()

lamfork_library(LamforkLibrary
  CSource.cpp
  Interface.cpp
  PythonModule.cpp

  LINK
  LamforkSema
)
target_include_directories(LamforkLibrary SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
