// A channel's rare steps: finding room, and moving to a larger ring.

#include "Core/Messages/Channel.h"
#include "Context/WorkerStack.h"

#include <algorithm>
#include <cstdlib>
#include <new>

using namespace lamfork::runtime;

/// The words follow the header.
struct alignas(CacheLineBytes) Channel::Ring {
  std::atomic<Ring *> next;
  /// The position of its first word.
  uint64_t start;
  uint64_t capacity;
};

void Channel::End::enter(Ring &ring) {
  words = reinterpret_cast<int64_t *>(&ring + 1);
  mask = ring.capacity - 1;
  link = &ring.next;
}

bool Channel::findRoom(uint64_t window, uint64_t &seenHead) {
  if (carriesReferences())
    window = std::min(window, ReferenceWindow);
  // The acquire pairs with pop: the receiver has read the words that are
  // overwritten next.
  seenHead = receiving.position.load(std::memory_order_acquire);
  uint64_t tail = sending.own();
  if (tail - seenHead >= window)
    return false;
  auto ringEnd = [&] {
    return std::max(seenHead, ringStart) + sending.mask + 1;
  };
  if (tail == ringEnd())
    addRing();
  sending.limit = std::min(seenHead + window, ringEnd());
  return true;
}

void Channel::addRing() {
  constexpr uint64_t growth = 8;
  uint64_t capacity = growth * (sending.mask + 1);
  void *memory = nullptr;
  onWorkerStack([&] {
    memory = std::aligned_alloc(alignof(Ring),
                                sizeof(Ring) + capacity * sizeof(int64_t));
  });
  if (!memory)
    lamfork_out_of_memory(nullptr, nullptr);
  ringStart = sending.own();
  Ring *ring = new (memory) Ring{nullptr, ringStart, capacity};
  // The release publishes the header to followRings, which may see the link
  // before any word of the ring.
  sending.link->store(ring, std::memory_order_release);
  sending.enter(*ring);
}

void Channel::followRings() {
  while (Ring *next = receiving.link->load(std::memory_order_acquire)) {
    if (next->start != receiving.own()) {
      receiving.limit = std::min(receiving.limit, next->start);
      return;
    }
    receiving.enter(*next);
  }
}

void Channel::reset() {
  // Relaxed throughout: the caller has the channel to itself.
  Ring *ring = rings.load(std::memory_order_relaxed);
  while (ring) {
    Ring *next = ring->next.load(std::memory_order_relaxed);
    onWorkerStack([&] { std::free(ring); });
    ring = next;
  }
  rings.store(nullptr, std::memory_order_relaxed);
  for (End *end : {&sending, &receiving}) {
    end->position.store(0, std::memory_order_relaxed);
    end->limit = 0;
    end->words = inlineWords;
    end->mask = InlineWords - 1;
    end->link = &rings;
  }
  ringStart = 0;
  heapLimit = 0;
}
