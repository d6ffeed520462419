// Where a fiber gets its first stack.

#ifndef LAMFORK_RUNTIME_CORE_STACKS_STACKPOOL_H
#define LAMFORK_RUNTIME_CORE_STACKS_STACKPOOL_H

#include "Context/Stack.h"
#include "Support/Arena.h"
#include "Support/Settings.h"

namespace lamfork::runtime {

/// What the workers' stack pools share.
struct StackSupply {
  StackSupply(Arena &arena, const Settings &settings);

  Arena &arena;
  SharedPool small;
  SharedPool roomy;
  /// How many roomy stacks may still be made. It orders nothing.
  std::atomic<int64_t> roomyLeft;
};

/// One worker's stacks. The first fibers get roomy ones, so that ordinary
/// recursion never crosses into another segment. When those run out, the
/// program has a great many threads, and the rest get small ones.
class StackPool {
public:
  /// An odd number of cache lines, so that the tops spread over a cache's sets.
  static constexpr size_t SmallBytes =
      39 * CacheLineBytes + 2 * SanitizerStackBytes;
  static constexpr size_t RoomyBytes = 256 * KiB;

  explicit StackPool(StackSupply &supply)
      : supply(supply), small(supply.small), roomy(supply.roomy) {}

  /// `site` is blamed if memory runs out.
  Stack &take(const LamforkSite *site) {
    Stack *stack = roomy.take();
    return stack ? *stack : takeSlowly(site);
  }

  /// Takes back a first stack, and frees the segments that it grew.
  void give(Stack &stack) {
    if (stack.larger) [[unlikely]]
      freeLargerSegments(stack);
    stack.abandon();
    if (stack.bytes > SmallBytes)
      roomy.give(stack);
    else
      small.give(stack);
  }

  static void freeLargerSegments(Stack &stack);

private:
  Stack &takeSlowly(const LamforkSite *site);
  Stack *createRoomy();
  void createSmallBatch(const LamforkSite *site);

  StackSupply &supply;
  Pool<Stack, 32> small;
  Pool<Stack, 32> roomy;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_STACKS_STACKPOOL_H
