file(READ printers.py printers)
file(CONFIGURE OUTPUT Printers.inc CONTENT "R\"python(@printers@)python\"\n" @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS printers.py)

lamfork_library(LamforkDebugInfo
  DebugInfo.cpp
  DescribeVariables.cpp
  MarkVariables.cpp
  Marks.cpp

  LINK
  LamforkLamAnalysis
  LamforkNetDialect
  MLIRLLVMDialect
  MLIRPass
)
target_include_directories(LamforkDebugInfo SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(LamforkDebugInfo PRIVATE ${PROJECT_SOURCE_DIR}/runtime/include)
