// Starting a group of threads, whose members all know one another's names.

#include "Context/WorkerStack.h"
#include "Core/Cluster.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"
#include "Heap/SpareCounts.h"

using namespace lamfork::runtime;

void lamfork_reserve_group(LamforkFiber *fiber, const LamforkSite *site,
                           LamforkName *names, int64_t count) {
  Worker &worker = *Fiber::from(fiber).worker;
  for (LamforkName &name : std::span(names, count))
    name = worker.fibers.take(site).self;
  onWorkerStack([&] { std::sort(names, names + count); });
}

void Fiber::copyEnvironment(LamforkFiber &owner, const int64_t *words,
                            const LamforkLayout &layout) {
  std::copy_n(words, layout.words(), environment);
  for (uint32_t word : std::span(layout.references, layout.numReferences)) {
    auto *object = reinterpret_cast<LamforkObject *>(words[word]);
    lamfork_share(&owner, object);
    lamfork_retain(object);
  }
}

void lamfork_start_group(LamforkFiber *fiber, const LamforkName *names,
                         int64_t count, LamforkEntry entry,
                         const int64_t *environment,
                         const LamforkLayout *layout, const LamforkSite *site,
                         bool mayMove) {
  static constexpr LamforkLayout nothing = {};
  if (!layout)
    layout = &nothing;
  Fiber &parent = Fiber::from(fiber);
  Worker &worker = *parent.worker;
  Runtime &runtime = worker.runtime;

  settleCounts(*fiber->heap);
  // None may run before all can take messages.
  std::span<const LamforkName> members(names, count);
  for (LamforkName name : members) {
    Fiber &member = *runtime.fibers.slotOf(name);
    member.prepare(entry, layout->words(), site, parent.root);
    worker.noteChild(parent, member);
  }
  if (runtime.cluster)
    members = runtime.cluster->spreadGroup(
        parent, members, environment, *layout, mayMove && !parent.isPinned);
  // The queue gives the newest first.
  for (auto name = members.rbegin(); name != members.rend(); ++name) {
    Fiber &member = *runtime.fibers.slotOf(*name);
    member.copyEnvironment(parent, environment, *layout);
    worker.queue.push(member);
  }
  lamfork_release_value(fiber, environment, layout);
  worker.offerChildren();
}
