lamfork_library(LamforkLSP
  Analysis.cpp
  Completion.cpp
  Connection.cpp
  Cursor.cpp
  LineTable.cpp
  References.cpp
  Server.cpp
  SignatureHelp.cpp
  Workspace.cpp
  LINK LamforkFormat LamforkSema
)
