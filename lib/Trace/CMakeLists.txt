lamfork_library(LamforkTrace
  Mermaid.cpp
  Names.cpp
  Reorder.cpp
  Svg.cpp
  Trace.cpp

  LINK
  LamforkInterpreter
)
