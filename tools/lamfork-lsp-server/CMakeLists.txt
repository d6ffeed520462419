lamfork_tool(lamfork-lsp-server lamfork-lsp-server.cpp LINK LamforkDriver LamforkLSP LamforkSupport)
