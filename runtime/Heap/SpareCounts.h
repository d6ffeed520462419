// Lets a worker count a shared object without atomics.
//
// A worker that drops a reference to a shared object which it has retained
// before keeps the count as a spare, and its next retain uses that. A loop that
// retains and releases a shared object then never writes to it. A spare count
// makes the object look shared to everyone else, so the worker gives them all
// back before another location can learn of anything that it has done.

#ifndef LAMFORK_RUNTIME_HEAP_SPARECOUNTS_H
#define LAMFORK_RUNTIME_HEAP_SPARECOUNTS_H

#include "lamfork/Runtime/Heap.h"

#include <array>

namespace lamfork::runtime {

struct SpareCounts {
  struct Slot {
    /// These two are only compared, unless there are spare counts.
    const LamforkObject *retained;
    LamforkObject *object;
    int32_t count;
  };

  Slot &find(const LamforkObject *object) {
    uint64_t mixed = reinterpret_cast<uintptr_t>(object) * 0x9E3779B97F4A7C15;
    return slots[mixed >> (64 - slotBits)];
  }

  static constexpr unsigned slotBits = 4;
  std::array<Slot, 1 << slotBits> slots = {};
};

[[gnu::cold]] void giveBackSpareCounts(LamforkHeap &heap);

/// To be called before every send and real fork, and before a fiber leaves its
/// worker.
inline void settleCounts(LamforkHeap &heap) {
  if (heap.hasSpareCounts) [[unlikely]]
    giveBackSpareCounts(heap);
}

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_HEAP_SPARECOUNTS_H
