// Places threads on other ranks as they are forked: a group in blocks of
// neighbours, and a pool in turn. Such threads start at once, long before an
// idle rank could ask for them.

#include "Mpi/MpiCluster.h"

#include <numeric>

using namespace lamfork::runtime;
using namespace std::chrono_literals;

/// Unfused threads may be countless and tiny, and cost more to move than to
/// run. So a rank earns one deal in each interval, and saves only so many.
constexpr Clock::duration DealInterval = 1ms;
constexpr int MostSavedDealsForEachRank = 256;

/// Calls `visit` with each block's number and members. It halves as the trees
/// of the collectives do, so for a power of two each block is one subtree.
template <typename Visitor>
static void forEachBlock(std::span<LamforkName> members, int first, int count,
                         Visitor visit) {
  if (count == 1)
    return visit(first, members);
  int half = count / 2;
  size_t cut = members.size() * half / count;
  forEachBlock(members.first(cut), first, half, visit);
  forEachBlock(members.subspan(cut), first + half, count - half, visit);
}

size_t MpiCluster::placeGroup(std::span<LamforkName> members,
                              const LamforkSite *site) {
  if (members.empty())
    return 0;
  size_t staying = 0;
  auto place = [&](int distance, std::span<LamforkName> block) {
    if (distance == 0)
      staying = block.size();
    else
      std::iota(block.begin(), block.end(),
                placedNames.take(distance, block.size(), site));
  };
  int nearest = moveAll ? 1 : 0;
  int blocks = std::min<size_t>(ranks - nearest, members.size());
  onWorkerStack([&] { forEachBlock(members, nearest, blocks, place); });
  return staying;
}

LamforkName MpiCluster::placePooled(const LamforkSite *site) {
  int64_t here = ownThreadCount.load(std::memory_order_relaxed);
  if (moveAll || here < runtime->settings.workers)
    return names::Nobody;
  LamforkName name = names::Nobody;
  locked([&] {
    Clock::time_point now = Clock::now();
    int distance = takeTurn();
    std::set<LamforkName> &there = dealt[(ownRank + distance) % ranks];
    if (std::ssize(there) >= here || now < nextDeal)
      return;
    auto saved = DealInterval * MostSavedDealsForEachRank * (ranks - 1);
    nextDeal = std::max(nextDeal, now - saved) + DealInterval;
    name = placedNames.take(distance, 1, site);
    there.insert(name);
  });
  return name;
}

void MpiCluster::spread(Fiber &parent, std::span<const LamforkName> threads,
                        const Task &task) {
  // Each that stays gets one now, before any sender can look for it.
  for (; !threads.empty() && !names::isPlaced(threads.front());
       threads = threads.subspan(1))
    Travel::of(*runtime->fibers.slotOf(threads.front()));

  while (!threads.empty()) {
    int rank = homeOf(threads.front());
    auto isInBlock = [&](LamforkName name) { return homeOf(name) == rank; };
    size_t count =
        std::ranges::partition_point(threads, isInBlock) - threads.begin();
    task.retainEnvironment(parent);
    locked([&] {
      sendThreads(parent, rank, parent.self, threads.front(),
                  {task.entry, task.site, parent.root, count}, task.environment,
                  &task.layout);
    });
    threads = threads.subspan(count);
  }
}
