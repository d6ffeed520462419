// Finds out that nothing can happen on any rank.

#ifndef LAMFORK_RUNTIME_MPI_TERMINATION_H
#define LAMFORK_RUNTIME_MPI_TERMINATION_H

#include <array>
#include <cstdint>
#include <mpi.h>
#include <optional>
#include <utility>

namespace lamfork::runtime {

/// Mattern's four-counter method. A rank joins a round only while it is quiet,
/// and only a packet can end that. So if two rounds in a row find the same
/// totals, with as many packets received as sent, all ranks were quiet at once
/// with nothing in flight. All ranks learn that in the same round.
class Termination {
public:
  explicit Termination(MPI_Comm ranks) : ranks(ranks) {}

  /// Call it only while this rank is quiet.
  bool isReached(uint64_t sent, uint64_t received) {
    if (request == MPI_REQUEST_NULL)
      join({sent, received});
    int isDone = 0;
    MPI_Test(&request, &isDone, MPI_STATUS_IGNORE);
    return isDone && std::exchange(previous, totals) == totals &&
           totals[0] == totals[1];
  }

  uint32_t roundsJoined() const { return rounds; }

  /// Completes `count` rounds in all. When the job ends early, other ranks may
  /// have started one that this has not, and MPI cannot cancel a collective.
  void completeRounds(uint32_t count) {
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    while (rounds < count) {
      join({});
      MPI_Wait(&request, MPI_STATUS_IGNORE);
    }
  }

private:
  using Counts = std::array<uint64_t, 2>;

  void join(Counts own) {
    ++rounds;
    totals = own;
    MPI_Iallreduce(MPI_IN_PLACE, totals.data(), totals.size(), MPI_UINT64_T,
                   MPI_SUM, ranks, &request);
  }

  MPI_Comm ranks;
  MPI_Request request = MPI_REQUEST_NULL;
  uint32_t rounds = 0;
  Counts totals = {};
  std::optional<Counts> previous;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_MPI_TERMINATION_H
