add_subdirectory(Lam)
