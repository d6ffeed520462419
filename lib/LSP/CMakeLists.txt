lamfork_library(LamforkLSP
  Analysis.cpp
  Server.cpp
  Workspace.cpp
  LINK LamforkSema
)
