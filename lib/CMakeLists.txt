add_subdirectory(Registration)
add_subdirectory(Dialect)
