find_package(Threads REQUIRED)

lamfork_library(LamforkBasic
  Diagnostic.cpp
  DiagnosticPrinter.cpp
  Graph.cpp
  LargeStack.cpp
  Reading.cpp
  SourceManager.cpp
  LINK Threads::Threads
)
