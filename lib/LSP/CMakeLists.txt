lamfork_library(LamforkLSP
  Analysis.cpp
  Connection.cpp
  Editing.cpp
  LineTable.cpp
  References.cpp
  Server.cpp
  Workspace.cpp
  LINK LamforkFormat LamforkSema
)
