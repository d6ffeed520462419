add_subdirectory(prelude)
