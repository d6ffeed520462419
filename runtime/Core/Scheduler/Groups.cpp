// Starting the threads that MPI spreads over its ranks: groups, whose members
// all know one another's names, and pools.

#include "Context/WorkerStack.h"
#include "Core/Cluster.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"
#include "Heap/SpareCounts.h"

using namespace lamfork::runtime;

void Task::retainEnvironment(LamforkFiber &owner) const {
  for (uint32_t word : std::span(layout.references, layout.numReferences)) {
    auto *object = reinterpret_cast<LamforkObject *>(environment[word]);
    lamfork_share(&owner, object);
    lamfork_retain(object);
  }
}

void Task::copyEnvironment(LamforkFiber &owner, Fiber &thread) const {
  retainEnvironment(owner);
  std::copy_n(environment, layout.words(), thread.environment);
}

/// Null if the fiber's threads must stay on this rank.
static Cluster *clusterFor(const Fiber &parent) {
  Cluster *cluster = parent.worker->runtime.cluster;
  return cluster && cluster->rankCount() > 1 && !parent.isPinned ? cluster
                                                                 : nullptr;
}

void lamfork_reserve_group(LamforkFiber *fiber, const LamforkSite *site,
                           LamforkName *names, int64_t count, bool mayMove) {
  Fiber &parent = Fiber::from(fiber);
  std::span<LamforkName> staying(names, count);
  if (Cluster *cluster = clusterFor(parent); cluster && mayMove)
    staying = staying.first(cluster->placeGroup(staying, site));
  for (LamforkName &name : staying)
    name = parent.worker->fibers.take(site).self;
  onWorkerStack([&] { std::ranges::sort(staying); });
}

void lamfork_start_group(LamforkFiber *fiber, const LamforkName *names,
                         int64_t count, LamforkEntry entry,
                         const int64_t *environment,
                         const LamforkLayout *layout, const LamforkSite *site) {
  Fiber &parent = Fiber::from(fiber);
  Worker &worker = *parent.worker;
  Runtime &runtime = worker.runtime;
  Task task = {entry, environment, *layout, site};
  std::span<const LamforkName> members(names, count);
  size_t staying =
      std::ranges::find_if(members, names::isPlaced) - members.begin();

  settleCounts(*fiber->heap);
  // None may run before all can take messages.
  for (LamforkName name : members.first(staying)) {
    Fiber &member = *runtime.fibers.slotOf(name);
    member.prepare(entry, layout->words(), site, parent.root);
    task.copyEnvironment(parent, member);
    worker.noteChild(parent, member);
  }
  for (LamforkName name : members.subspan(staying))
    worker.countFork(parent, name);
  if (runtime.cluster)
    runtime.cluster->spread(parent, members, task);
  // The queue gives the newest first.
  for (size_t index = staying; index-- != 0;)
    worker.queue.push(*runtime.fibers.slotOf(members[index]));
  lamfork_release_value(fiber, environment, layout);
  worker.offerChildren();
}

LamforkName lamfork_fork_pooled(LamforkFiber *fiber, LamforkEntry entry,
                                const int64_t *environment,
                                const LamforkLayout *layout,
                                const LamforkSite *site) {
  Cluster *cluster = clusterFor(Fiber::from(fiber));
  LamforkName name = cluster ? cluster->placePooled(site) : names::Nobody;
  if (name == names::Nobody)
    return lamfork_fork(fiber, entry, environment, layout, site,
                        /*mayMove=*/true);
  lamfork_start_group(fiber, &name, 1, entry, environment, layout, site);
  return name;
}
