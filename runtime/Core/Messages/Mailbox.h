// The slow paths of sending and receiving, which FastPaths.cpp falls back on.

#ifndef LAMFORK_RUNTIME_CORE_MESSAGES_MAILBOX_H
#define LAMFORK_RUNTIME_CORE_MESSAGES_MAILBOX_H

#include "Core/Scheduler/Fiber.h"
#include "Heap/Pages.h"
#include "lamfork/Runtime/Heap.h"

#include <span>

namespace lamfork::runtime {

// Within the runtime, a null layout stands for a message of one plain word.

inline uint64_t wordsOf(const LamforkLayout *layout) {
  return layout ? layout->words() : 1;
}
inline bool hasReferences(const LamforkLayout *layout) {
  return layout && layout->numReferences != 0;
}

inline uint64_t heapBytes() {
  return pageBytesInUse.load(std::memory_order_relaxed);
}

/// What stands for a value in a channel. One of no words still orders what its
/// two ends do, so it is a word too.
inline std::span<const int64_t> wordsInChannel(const int64_t *words,
                                               const LamforkLayout *layout) {
  static constexpr int64_t placeholder[] = {0};
  if (wordsOf(layout) == 0)
    return placeholder;
  return {words, wordsOf(layout)};
}

} // namespace lamfork::runtime

extern "C" {

/// These do all that their namesakes in Api.h do.
void lamfork_send_word_slowly(lamfork::runtime::Fiber &fiber, LamforkName to,
                              int64_t word);
int64_t lamfork_receive_word_slowly(lamfork::runtime::Fiber &fiber,
                                    LamforkName from);
void lamfork_send_slowly(lamfork::runtime::Fiber &fiber, LamforkName to,
                         const int64_t *words, const LamforkLayout *layout);
void lamfork_receive_slowly(lamfork::runtime::Fiber &fiber, LamforkName from,
                            int64_t *words, const LamforkLayout *layout);

/// Tells idle workers that the receiver of the fiber's last message can run.
void lamfork_offer_receiver(lamfork::runtime::Fiber &fiber);
}

#endif // LAMFORK_RUNTIME_CORE_MESSAGES_MAILBOX_H
