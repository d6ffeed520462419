add_subdirectory(lamfork)
add_subdirectory(lamfork-opt)
add_subdirectory(lamfork-translate)
add_subdirectory(lamfork-lsp-server)
