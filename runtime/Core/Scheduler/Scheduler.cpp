// Creates and wakes workers.

#include "Core/Scheduler/Scheduler.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"

using namespace lamfork::runtime;

Scheduler::Scheduler(Runtime &runtime)
    : backlog(std::max<size_t>(runtime.locations.size(), 1)),
      asleep(runtime.settings.workers - runtime.settings.isLibrary),
      runtime(runtime),
      slots(runtime.settings.workers + runtime.locations.size() +
            runtime.settings.extraSpares),
      workerCount(runtime.settings.workers) {
  for (unsigned index = 0; index != runtime.settings.workers; ++index)
    slots[index] = std::make_unique<Worker>(runtime, index);
}

void Scheduler::wakeSearcher() {
  int none = 0;
  if (!searching.compare_exchange_strong(none, 1))
    return;
  for (const auto &worker : workers().first(runtime.settings.workers)) {
    if (!worker->claimSleeper())
      continue;
    if (!worker->enlist()) {
      // Its ticks offer the work again.
      worker->unclaim();
      runtime.monitor.rouse();
      break;
    }
    // A worker whose thread cannot start stays claimed, and is done without.
    --asleep;
    if (worker->wake())
      return;
  }
  --searching;
}

bool Scheduler::seesQueuedWork() const {
  return hasSharedWork() ||
         std::ranges::any_of(workers(), [](const auto &worker) {
           return worker->queue.size() != 0;
         });
}

Worker *Scheduler::findSpare() {
  for (const auto &spare : workers().subspan(runtime.settings.workers))
    if (spare->claimSleeper())
      return spare.get();
  size_t index = workers().size();
  if (index == slots.size())
    return nullptr;
  slots[index] = std::make_unique<Worker>(runtime, index);
  slots[index]->claimSleeper();
  workerCount.store(index + 1, std::memory_order_release);
  return slots[index].get();
}
