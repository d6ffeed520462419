// Which rank runs each declared location.

#ifndef LAMFORK_RUNTIME_MPI_PLACEMENT_H
#define LAMFORK_RUNTIME_MPI_PLACEMENT_H

#include <span>
#include <vector>

namespace lamfork::runtime {

/// Returns the rank of each location: that in LAMFORK_PLACE, or else the next
/// in turn. A bad value ends the program.
std::vector<int> placeLocations(std::span<const char *const> locations,
                                int rankCount);

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_MPI_PLACEMENT_H
