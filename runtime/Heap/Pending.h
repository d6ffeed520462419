// The stack of a traversal, so that a long list takes no C++ stack.

#ifndef LAMFORK_RUNTIME_HEAP_PENDING_H
#define LAMFORK_RUNTIME_HEAP_PENDING_H

#include "Context/WorkerStack.h"
#include "Heap/HeapCache.h"

namespace lamfork::runtime {

/// The objects that a traversal has yet to visit. Traversals do not nest.
class Pending {
public:
  explicit Pending(LamforkHeap &heap) : storage(getCache(heap).pending) {}

  void push(LamforkObject *object) {
    if (top == end) [[unlikely]] {
      top = grow(storage, top);
      bottom = storage.data();
      end = bottom + storage.size();
    }
    *top++ = object;
  }

  /// Null if there are none.
  LamforkObject *pop() { return top == bottom ? nullptr : *--top; }

private:
  [[gnu::cold, gnu::noinline]] static LamforkObject **
  grow(std::vector<LamforkObject *> &storage, LamforkObject **top) {
    size_t used = top - storage.data();
    onWorkerStack([&] { storage.resize(std::max<size_t>(256, 2 * used)); });
    return storage.data() + used;
  }

  std::vector<LamforkObject *> &storage;
  LamforkObject **bottom = storage.data();
  LamforkObject **top = bottom;
  LamforkObject **end = bottom + storage.size();
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_HEAP_PENDING_H
