lamfork_tool(lamfork-opt lamfork-opt.cpp LINK LamforkRegistration MLIROptLib)
lamfork_host_plugins(lamfork-opt)
