// Free lists for objects that one worker takes and another may give back.

#ifndef LAMFORK_RUNTIME_SUPPORT_POOL_H
#define LAMFORK_RUNTIME_SUPPORT_POOL_H

#include <atomic>
#include <mutex>
#include <utility>

namespace lamfork::runtime {

/// The base of pooled objects.
struct Pooled {
  Pooled *nextFree = nullptr;
  Pooled *nextBatch = nullptr;
};

/// The full batches that workers have no use for.
class SharedPool {
public:
  void push(Pooled *batch) {
    std::lock_guard lock(mutex);
    batch->nextBatch = batches.load(std::memory_order_relaxed);
    batches.store(batch, std::memory_order_relaxed);
  }

  Pooled *pop() {
    if (!batches.load(std::memory_order_relaxed))
      return nullptr;
    std::lock_guard lock(mutex);
    Pooled *batch = batches.load(std::memory_order_relaxed);
    if (batch)
      batches.store(batch->nextBatch, std::memory_order_relaxed);
    return batch;
  }

private:
  std::mutex mutex;
  /// The mutex orders it. It is atomic only for the look that spares the lock.
  std::atomic<Pooled *> batches = nullptr;
};

/// One worker's free objects: a batch in use and a full one in reserve, so that
/// it visits the shared pool at most once in `BatchSize` operations.
template <typename T, unsigned BatchSize>
class Pool {
public:
  static constexpr unsigned Batch = BatchSize;

  explicit Pool(SharedPool &shared) : shared(shared) {}

  /// Returns the object that was given back last, or null if none is free.
  T *take() {
    if (!first) [[unlikely]] {
      first = reserve ? std::exchange(reserve, nullptr) : shared.pop();
      if (!first)
        return nullptr;
      count = BatchSize;
    }
    --count;
    return static_cast<T *>(std::exchange(first, first->nextFree));
  }

  void give(T &object) {
    if (count == BatchSize) [[unlikely]] {
      if (reserve)
        shared.push(reserve);
      reserve = std::exchange(first, nullptr);
      count = 0;
    }
    object.nextFree = std::exchange(first, &object);
    ++count;
  }

private:
  Pooled *first = nullptr;
  Pooled *reserve = nullptr;
  unsigned count = 0;
  SharedPool &shared;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_SUPPORT_POOL_H
