// What the collectives may know of where locations run.

#include "Core/Cluster.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"

#include <cassert>

using namespace lamfork::runtime;

static const Cluster *clusterOf(LamforkFiber *fiber) {
  return Fiber::from(fiber).worker->runtime.cluster;
}

int64_t lamfork_rank_count(LamforkFiber *fiber) {
  const Cluster *cluster = clusterOf(fiber);
  return cluster ? cluster->rankCount() : 1;
}

int64_t lamfork_rank_of(LamforkFiber *fiber, LamforkName name) {
  const Cluster *cluster = clusterOf(fiber);
  return cluster ? cluster->homeOf(name) : 0;
}

int64_t lamfork_split_by_rank(LamforkFiber *fiber, const LamforkName *names,
                              [[maybe_unused]] int64_t count, int64_t lo,
                              int64_t hi) {
  assert(0 <= lo && lo < hi && hi <= count);
  int64_t middle = (lo + hi) / 2;
  auto rankAt = [&](int64_t at) { return lamfork_rank_of(fiber, names[at]); };
  if (!clusterOf(fiber) || rankAt(lo) == rankAt(hi - 1))
    return middle;

  // It bisects for the start of the middle one's block, or else for its end.
  int64_t rank = rankAt(middle);
  int64_t inside = middle;
  int64_t outside = rankAt(lo) != rank ? lo : hi - 1;
  while (std::abs(inside - outside) > 1) {
    int64_t probe = (inside + outside) / 2;
    (rankAt(probe) == rank ? inside : outside) = probe;
  }
  return std::max(inside, outside);
}
