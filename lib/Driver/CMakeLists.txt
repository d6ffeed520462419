set(LLVM_TABLEGEN_EXE ${LLVM_TOOLS_BINARY_DIR}/llvm-tblgen)
set(LLVM_TARGET_DEFINITIONS Options.td)
tablegen(LLVM Options.inc -gen-opt-parser-defs EXTRA_INCLUDES ${LLVM_INCLUDE_DIRS})

lamfork_library(LamforkDriver
  Compilation.cpp
  Depfile.cpp
  DiagnosticBridge.cpp
  Driver.cpp
  Files.cpp
  FormatCommand.cpp
  Input.cpp
  Invocation.cpp
  LibraryCommand.cpp
  NativeCommands.cpp
  ProjectionCheck.cpp
  RunCache.cpp
  RunCommand.cpp
  SourceCommands.cpp
  SourceProgram.cpp
  ${TABLEGEN_OUTPUT}

  LINK
  LamforkBackend
  LamforkChorToNet
  LamforkFormat
  LamforkInterpreter
  LamforkLibrary
  LamforkListing
  LamforkMLIRGen
  LamforkNetToLLVM
  LamforkRegistration
  LamforkSema
  LamforkTrace
  MLIRParser
)
target_include_directories(LamforkDriver SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
