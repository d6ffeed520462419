lamfork_tool(lamfork-opt lamfork-opt.cpp LINK LamforkRegistration MLIROptLib)
