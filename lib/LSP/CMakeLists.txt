lamfork_library(LamforkLSP
  Analysis.cpp
  Connection.cpp
  LineTable.cpp
  Server.cpp
  Workspace.cpp
  LINK LamforkSema
)
