add_subdirectory(Lam)
add_subdirectory(Chor)
add_subdirectory(Net)
