lamfork_tool(lamfork lamfork.cpp LINK LamforkDriver)
lamfork_host_plugins(lamfork)
