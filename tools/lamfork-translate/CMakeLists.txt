lamfork_tool(lamfork-translate lamfork-translate.cpp LINK LamforkRegistration)
