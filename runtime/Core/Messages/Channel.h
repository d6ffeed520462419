// The lock-free, bounded queue of words from one location to another.

#ifndef LAMFORK_RUNTIME_CORE_MESSAGES_CHANNEL_H
#define LAMFORK_RUNTIME_CORE_MESSAGES_CHANNEL_H

#include "Support/Machine.h"

#include <algorithm>
#include <atomic>
#include <cstdint>

namespace lamfork::runtime {

struct Fiber;

/// Where one fiber waits for a position to change.
class WaitSlot {
public:
  /// The release publishes the fiber's record to whoever takes it.
  void publish(Fiber &fiber) {
    waiter.store(&fiber, std::memory_order_release);
  }

  /// Relaxed: it only decides whether to try `take`.
  bool isOccupied() const { return waiter.load(std::memory_order_relaxed); }

  /// Returns the waiter to exactly one caller, who must schedule it. The
  /// acquire pairs with `publish`.
  Fiber *take() {
    return isOccupied() ? waiter.exchange(nullptr, std::memory_order_acquire)
                        : nullptr;
  }

private:
  std::atomic<Fiber *> waiter = nullptr;
};

/// A single-producer, single-consumer queue. Positions count words and only
/// grow. It starts with a ring of one cache line, and chains larger rings as
/// the sender gets ahead. A message may be longer than the queue: its words
/// then pass in several goes.
///
/// Each end keeps a limit up to which it can go without reading the other's
/// position, so a stream shares a cache line once in a batch, although every
/// word is published at once.
///
/// A channel's memory always stays a channel, so its positions and wait slots
/// may be read after it is recycled. At worst that wakes a fiber for nothing.
class alignas(CacheLineBytes) Channel {
public:
  /// How many words a sender may be ahead.
  static constexpr uint64_t ScalarWindow = 4096;
  /// The same once it has sent references, each of which may pin much memory.
  static constexpr uint64_t ReferenceWindow = 256;
  /// How much the heap may grow before such a sender lets its receiver catch
  /// up. The size of a value is not known, as it may have any depth.
  static constexpr uint64_t MemoryWindow = 64 * MiB;

  Channel() { reset(); }
  Channel(const Channel &) = delete;

  //===--- Only the sender calls these ------------------------------------===//

  /// The words that may be pushed now.
  uint64_t room() const { return sending.limit - sending.own(); }

  /// Renews `room`, keeping at most `window` words unread. If there is none,
  /// `seenHead` is the position that has to change.
  bool findRoom(uint64_t window, uint64_t &seenHead);

  /// Needs `count <= room()`. The release publishes the words, what they refer
  /// to and any new ring; it pairs with the acquire in findWords.
  [[gnu::always_inline]] void push(const int64_t *words, uint64_t count) {
    uint64_t tail = sending.own();
    int64_t *ring = sending.words;
    uint64_t mask = sending.mask;
    for (uint64_t i = 0; i != count; ++i)
      ring[(tail + i) & mask] = words[i];
    sending.position.store(tail + count, std::memory_order_release);
  }

  bool carriesReferences() const { return heapLimit != 0; }

  /// Whether references may be pushed while the heap has this size.
  bool admitsReferences(uint64_t heapBytes) const {
    return heapBytes < heapLimit;
  }

  /// Admits references until the heap has grown by MemoryWindow from here.
  void openMemoryWindow(uint64_t heapBytes) {
    if (!carriesReferences())
      sending.limit = sending.own();
    heapLimit = heapBytes + MemoryWindow;
  }

  /// Keeps the window from growing when the heap shrinks.
  void narrowMemoryWindow(uint64_t heapBytes) {
    heapLimit = std::min(heapLimit, heapBytes + MemoryWindow);
  }

  //===--- Only the receiver calls these ----------------------------------===//

  /// The words that may be popped now.
  uint64_t available() const { return receiving.limit - receiving.own(); }

  /// Renews `available`, and says whether there are any.
  bool findWords() {
    uint64_t tail = sending.position.load(std::memory_order_acquire);
    if (tail == receiving.own())
      return false;
    receiving.limit = tail;
    // Relaxed: a ring that holds words before `tail` was linked before that
    // tail was published.
    if (receiving.link->load(std::memory_order_relaxed)) [[unlikely]]
      followRings();
    return true;
  }

  /// Needs `count <= available()`. The release lets the sender overwrite the
  /// words; it pairs with the acquires in findRoom and isDrained.
  [[gnu::always_inline]] void pop(int64_t *words, uint64_t count) {
    uint64_t head = receiving.own();
    const int64_t *ring = receiving.words;
    uint64_t mask = receiving.mask;
    for (uint64_t i = 0; i != count; ++i)
      words[i] = ring[(head + i) & mask];
    receiving.position.store(head + count, std::memory_order_release);
  }

  //===--- Anybody may call these -----------------------------------------===//

  const std::atomic<uint64_t> &tail() const { return sending.position; }
  const std::atomic<uint64_t> &head() const { return receiving.position; }

  /// Each lies in the cache line of the end that looks at it for every message.
  WaitSlot &waitingReceiver() { return sending.otherEnd; }
  WaitSlot &waitingSender() { return receiving.otherEnd; }

  /// Exact only for a caller that happens after the sender's last push.
  uint64_t unreadWords() const {
    uint64_t head = receiving.position.load(std::memory_order_acquire);
    return sending.own() - head;
  }
  bool isDrained() const { return unreadWords() == 0; }

  /// Takes the receiver if it waits although there are words for it.
  Fiber *takeReadyReceiver() {
    WaitSlot &slot = waitingReceiver();
    return slot.isOccupied() && !isDrained() ? slot.take() : nullptr;
  }

  /// The same for the sender, with a full fence after all that it has stored.
  /// The fence pairs with that of the receiver as it parks.
  Fiber *fenceAndTakeReceiver() {
    std::atomic_signal_fence(std::memory_order_seq_cst);
    if (Fiber *receiver = takeReadyReceiver()) {
      fenceAfterExchange();
      return receiver;
    }
    std::atomic_thread_fence(std::memory_order_seq_cst);
    return takeReadyReceiver();
  }

  /// Readies a drained channel, which neither end uses now, for another pair.
  void recycle() {
    heapLimit = 0;
    if (rings.load(std::memory_order_relaxed)) [[unlikely]]
      reset();
  }

  /// Drops the unread words and the larger rings.
  void reset();

private:
  static constexpr uint64_t InlineWords = CacheLineBytes / sizeof(int64_t);

  struct Ring;

  struct End {
    /// Relaxed is enough for an end to read its own position.
    uint64_t own() const { return position.load(std::memory_order_relaxed); }
    void enter(Ring &ring);

    std::atomic<uint64_t> position = 0;
    uint64_t limit;
    int64_t *words;
    uint64_t mask;
    /// Where the ring after the current one is linked.
    std::atomic<Ring *> *link;
    WaitSlot otherEnd;
  };

  void addRing();
  void followRings();

  End sending;
  /// The position of the first word in the sender's ring.
  uint64_t ringStart;
  /// Zero until it carries references.
  uint64_t heapLimit;

  alignas(CacheLineBytes) End receiving;
  std::atomic<Ring *> rings = nullptr;

  alignas(CacheLineBytes) int64_t inlineWords[InlineWords];
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_MESSAGES_CHANNEL_H
