// Grows a run queue.

#include "Core/Scheduler/RunQueue.h"
#include "Context/WorkerStack.h"

using namespace lamfork::runtime;

void RunQueue::grow() {
  onWorkerStack([this] {
    int64_t capacity = std::max<int64_t>(2 * (mask + 1), 64);
    Buffer &larger = *buffers.emplace_back(std::make_unique<Buffer>(capacity));
    int64_t end = bottom.load(std::memory_order_relaxed);
    for (int64_t i = takenFromTop(); i < end; ++i)
      larger[i & (capacity - 1)].store(
          cells[i & mask].load(std::memory_order_relaxed),
          std::memory_order_relaxed);
    cells = larger.data();
    mask = capacity - 1;
    buffer.store(&larger, std::memory_order_release);
  });
}
