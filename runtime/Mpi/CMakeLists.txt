# What `--mpi` links before the runtime. Without MPI it is left out, and `--mpi` says so.

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI COMPONENTS CXX)
set(link_flags_file ${LAMFORK_RESOURCE_DIR}/mpi-link-flags.txt)
if(NOT MPI_CXX_FOUND)
  file(REMOVE ${link_flags_file})
  return()
endif()

list(JOIN MPI_CXX_LIBRARIES "\n" link_flags)
file(CONFIGURE OUTPUT ${link_flags_file} CONTENT "${link_flags}\n")

function(lamfork_mpi_variant name sanitizer)
  lamfork_runtime_archive(${name} "${sanitizer}"
    Delivery.cpp
    Main.cpp
    Migration.cpp
    MpiCluster.cpp
    Placement.cpp
    Routing.cpp
    Spreading.cpp
    Transport.cpp
  )
  target_link_libraries(${name} PRIVATE MPI::MPI_CXX)
endfunction()

lamfork_mpi_variant(LamforkMpi "")
foreach(sanitizer IN LISTS LAMFORK_SANITIZERS)
  lamfork_mpi_variant(LamforkMpi-${sanitizer} ${sanitizer})
endforeach()
