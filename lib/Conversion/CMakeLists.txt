add_subdirectory(LamToLLVM)
add_subdirectory(ChorToNet)
