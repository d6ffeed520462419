# run.py builds the peers itself. These targets only tell clang-tidy and editors how they compile.
add_library(lamfork-forkjoin-peer OBJECT EXCLUDE_FROM_ALL peers/forkjoin.cpp)

find_package(TBB QUIET)
if(TBB_FOUND)
  add_library(lamfork-tbb-peers OBJECT EXCLUDE_FROM_ALL peers/classic.cpp peers/library.cpp library/calls.cpp)
endif()

find_package(MPI COMPONENTS C)
if(MPI_C_FOUND)
  add_library(lamfork-mpi-peer OBJECT EXCLUDE_FROM_ALL peers/groups.cpp peers/pingpong.cpp)
  target_link_libraries(lamfork-mpi-peer PRIVATE MPI::MPI_C)
  target_compile_definitions(lamfork-mpi-peer PRIVATE OMPI_SKIP_MPICXX)
endif()
add_library(lamfork-allocators-benchmark OBJECT EXCLUDE_FROM_ALL allocators.cpp)
target_link_libraries(lamfork-allocators-benchmark PRIVATE LamforkRuntime)
add_library(lamfork-contexts-benchmark OBJECT EXCLUDE_FROM_ALL contexts.cpp)
