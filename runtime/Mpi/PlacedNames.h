// The names of threads that are placed on another rank as they are forked.

#ifndef LAMFORK_RUNTIME_MPI_PLACEDNAMES_H
#define LAMFORK_RUNTIME_MPI_PLACEDNAMES_H

#include "Core/Scheduler/Name.h"
#include "Support/Failure.h"

#include <atomic>
#include <bit>

namespace lamfork::runtime {

/// From the low bits up, such a name has a serial number, the distance from the
/// rank that made it to the thread's, and the rank that made it. So a rank
/// makes them without asking another, and they sort by distance.
class PlacedNames {
public:
  PlacedNames(int ownRank, int ranks)
      : ownRank(ownRank), ranks(ranks),
        rankBits(std::bit_width(unsigned(ranks - 1))),
        serialBits(names::PlacedBit - 2 * rankBits) {}

  /// The first of `count` new, consecutive names. `site` is blamed at a limit.
  LamforkName take(int distance, int64_t count, const LamforkSite *site) {
    int64_t serial = nextSerial.fetch_add(count, std::memory_order_relaxed);
    if (serial + count > int64_t(1) << serialBits)
      fail(site, "too many threads: no names are left for those that move");
    LamforkName route = LamforkName(ownRank) << rankBits | distance;
    return names::FirstPlaced | route << serialBits | serial;
  }

  int rankOf(LamforkName name) const {
    LamforkName route = (name - names::FirstPlaced) >> serialBits;
    int maker = route >> rankBits;
    int distance = route & ((1 << rankBits) - 1);
    return (maker + distance) % ranks;
  }

private:
  const int ownRank;
  const int ranks;
  const int rankBits;
  const int serialBits;
  std::atomic<int64_t> nextSerial = 0;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_MPI_PLACEDNAMES_H
