// Calls that continue on another stack: a larger segment, or the worker's own.

#include "Context/WorkerStack.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"
#include "Core/Stacks/StackPool.h"
#include "Support/Failure.h"

#include <algorithm>
#include <cstdlib>

using namespace lamfork::runtime;

thread_local constinit uintptr_t lamfork_stack_limit = 0;

namespace {
struct Call {
  void (*body)(void *);
  void *argument;
  const Stack *caller;
};
} // namespace

LAMFORK_UNINSTRUMENTED static void runCall(Transfer from) {
  arrive();
  const Call &call = *static_cast<Call *>(from.data);
  call.body(call.argument);
  jump(from.fctx, *call.caller, nullptr, /*comesBack=*/false);
}

void lamfork_call_c(LamforkFiber *, void (*body)(void *), void *argument) {
  if (lamfork_stack_limit == 0)
    return body(argument);

  // The worker's stack is free below the context that its own loop saved.
  Worker &worker = *Worker::current();
  Context context = boost::context::detail::make_fcontext(worker.loopContext(),
                                                          /*size=*/0, runCall);
  Call call = {body, argument, &worker.activeStack()};
  uintptr_t limit = std::exchange(lamfork_stack_limit, 0);
  jump(context, worker.ownStack(), &call);
  lamfork_stack_limit = limit;
}

/// Gives the fiber's current segment a larger one with `needed` bytes of room.
static void addSegment(Fiber &fiber, uint64_t needed, const LamforkSite *site) {
#ifdef LAMFORK_SANITIZE_THREAD
  // ThreadSanitizer follows only 65,536 calls on one stack.
  constexpr size_t largestRoom = 512 * KiB;
#else
  constexpr size_t largestRoom = 64 * MiB;
#endif
  Stack &current = *fiber.segment;
  StackPool::freeLargerSegments(current);

  uint64_t used = 0;
  for (Stack *segment = fiber.stack; segment; segment = segment->larger)
    used += segment->room();
  uint64_t most = fiber.worker->runtime.settings.maxStackBytes;
  if (used + needed > most)
    fail(site, "stack overflow: more than %ld bytes (LAMFORK_MAX_STACK)", most);

  size_t room = std::min({4 * current.room(), largestRoom, most - used});
  size_t bytes = std::max(room, needed) + StackReserveBytes + sizeof(Stack);
  bytes += -bytes % alignof(Stack);
  char *memory = static_cast<char *>(std::malloc(bytes));
  if (!memory)
    fail(site, "out of memory for a stack of more than %ld bytes", used);
  if (bytes >= 4 * MiB)
    preferHugePages(memory, bytes);
  current.larger = &Stack::create(memory, bytes);
}

void lamfork_grow_stack(uint64_t needed, void (*body)(void *), void *argument,
                        const LamforkSite *site) {
  // The frames of runCall and of the body's stub come first on the segment.
  needed += 2 * LamforkUncheckedStackBytes;
  Fiber &fiber = *Worker::current()->running();
  Stack &current = *fiber.segment;
  if (!current.larger || current.larger->room() < needed)
    onWorkerStack([&] { addSegment(fiber, needed, site); });

  Stack &larger = *current.larger;
  Context context = larger.prepare(runCall);
  Call call = {body, argument, &current};
  fiber.worker->enterSegment(fiber, larger);
  jump(context, larger, &call);
  // The body may have waited, so this may be another worker.
  fiber.worker->enterSegment(fiber, current);
}
