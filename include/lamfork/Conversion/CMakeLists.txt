add_subdirectory(LamToLLVM)
