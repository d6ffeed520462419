// Calls that continue on a larger segment of their fiber's stack.

#include "Context/WorkerStack.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"
#include "Core/Stacks/StackPool.h"
#include "Support/Failure.h"

#include <algorithm>

using namespace lamfork::runtime;

/// Gives the fiber's current segment a larger one with `needed` bytes of room.
static void addSegment(Fiber &fiber, uint64_t needed, const LamforkSite *site) {
#ifdef LAMFORK_SANITIZE_THREAD
  // ThreadSanitizer follows only 65,536 calls on one stack.
  constexpr size_t largestRoom = 512 * KiB;
#else
  constexpr size_t largestRoom = 64 * MiB;
#endif
  Stack &current = *fiber.segment;
  StackPool &stacks = fiber.worker->stacks;
  stacks.trim(current);

  uint64_t used = 0;
  for (Stack *segment = fiber.stack; segment; segment = segment->larger)
    used += segment->room();
  uint64_t most = fiber.worker->runtime.settings.maxStackBytes;
  if (used + needed > most)
    fail(site, "stack overflow: more than %ld bytes (LAMFORK_MAX_STACK)", most);

  size_t room = std::min({4 * current.room(), largestRoom, most - used});
  current.larger = stacks.takeSegment(needed, room);
  if (!current.larger)
    fail(site, "out of memory for a stack of more than %ld bytes", used);
}

void lamfork_grow_stack(uint64_t needed, void (*body)(void *), void *argument,
                        const LamforkSite *site) {
  // The frames of callOnStack and of the body's stub come first on the segment.
  needed += 2 * LamforkUncheckedStackBytes;
  Fiber &fiber = *Worker::current()->running();
  Stack &current = *fiber.segment;
  if (!current.larger || current.larger->room() < needed)
    onWorkerStack([&] { addSegment(fiber, needed, site); });

  Stack &larger = *current.larger;
  fiber.worker->enterSegment(fiber, larger);
  callOnStack(larger, larger.open(), current, body, argument);
  // The body may have waited, so this may be another worker.
  fiber.worker->enterSegment(fiber, current);
}
