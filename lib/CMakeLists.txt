add_subdirectory(Registration)
add_subdirectory(Dialect)
add_subdirectory(Backend)
add_subdirectory(Support)
