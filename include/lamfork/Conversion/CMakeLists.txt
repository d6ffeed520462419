add_subdirectory(LamToLLVM)
add_subdirectory(ChorToNet)
add_subdirectory(NetToLLVM)
add_subdirectory(Legalize)
