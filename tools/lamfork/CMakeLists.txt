lamfork_tool(lamfork lamfork.cpp LINK LamforkDriver)
