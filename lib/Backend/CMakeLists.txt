add_subdirectory(Passes)
add_subdirectory(CodeGen)
add_subdirectory(Link)
add_subdirectory(Debug)
