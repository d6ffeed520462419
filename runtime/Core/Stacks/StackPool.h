// Where a fiber gets its first stack.

#ifndef LAMFORK_RUNTIME_CORE_STACKS_STACKPOOL_H
#define LAMFORK_RUNTIME_CORE_STACKS_STACKPOOL_H

#include "Context/Stack.h"
#include "Support/Arena.h"
#include "Support/Settings.h"

#include <array>

namespace lamfork::runtime {

/// What the workers' stack pools share.
struct StackSupply {
  StackSupply(Arena &arena, const Settings &settings);

  Arena &arena;
  /// The bytes below the limit of each stack. In a library, the host's signal
  /// handlers and sanitizers may run there too.
  const size_t reserve;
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
  /// With the least reserve, an odd number of cache lines, so that the tops
  /// spread over a cache's sets.
  static constexpr size_t SmallBytes =
      39 * CacheLineBytes + 2 * SanitizerStackBytes;
  static constexpr size_t RoomyBytes = 256 * KiB;

  explicit StackPool(StackSupply &supply)
      : supply(supply), small(supply.small), roomy(supply.roomy) {}
  ~StackPool();

  /// `site` is blamed if memory runs out.
  Stack &take(const LamforkSite *site) {
    Stack *stack = roomy.take();
    return stack ? *stack : takeSlowly(site);
  }

  /// Takes back a first stack, and the segments that it grew.
  void give(Stack &stack) {
    trim(stack);
    stack.abandon();
    if (stack.room() > SmallBytes)
      roomy.give(stack);
    else
      small.give(stack);
  }

  /// Takes back the segments after `stack`, so that a fiber that waits does not
  /// keep the memory of its deepest recursion.
  void trim(Stack &stack) {
    if (stack.larger) [[unlikely]]
      keepLargerSegments(stack);
  }

  /// A segment with at least `needed` bytes of room, and about `wanted`. Null
  /// if there is no memory. Needs the worker's stack.
  Stack *takeSegment(size_t needed, size_t wanted);

private:
  Stack &takeSlowly(const LamforkSite *site);
  Stack *createRoomy();
  void keepLargerSegments(Stack &stack);
  void createSmallBatch(const LamforkSite *site);

  StackSupply &supply;
  Pool<Stack, 32> small;
  Pool<Stack, 32> roomy;
  /// One free segment for each power of two, so that a fiber that recurses
  /// between messages finds its pages still mapped.
  std::array<Stack *, 65> segments = {};
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_STACKS_STACKPOOL_H
