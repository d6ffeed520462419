// The parts of messages and forks that inline into generated code.

#include "Core/Messages/Mailbox.h"
#include "Core/Scheduler/ForkPolicy.h"
#include "lamfork/Runtime/Heap.h"

using namespace lamfork::runtime;

/// The channel to `to`, if it is at hand and has room for `count` words.
[[gnu::always_inline]] static Channel *
openOutbound(Fiber &fiber, LamforkName to, uint64_t count) {
  Channel &channel = fiber.outbound();
  // The slow path gives spare counts back.
  return fiber.sendPeer == to && channel.room() >= count &&
                 !fiber.heap->hasSpareCounts
             ? &channel
             : nullptr;
}

[[gnu::always_inline]] static void
deliver(Fiber &fiber, Channel &channel, const int64_t *words, uint64_t count) {
  fiber.messages.increment();
  channel.push(words, count);
  // This is only a hint, so it needs no fence; see Mailbox.cpp.
  if (channel.waitingReceiver().isOccupied())
    lamfork_offer_receiver(fiber);
}

[[gnu::always_inline]] static bool tryReceive(Fiber &fiber, LamforkName from,
                                              int64_t *words, uint64_t count) {
  if (fiber.receivePeer != from || fiber.inbound->available() < count)
    return false;
  fiber.inbound->pop(words, count);
  return true;
}

LamforkName lamfork_self(LamforkFiber *fiber) { return fiber->self; }

void lamfork_send_word(LamforkFiber *fiber, LamforkName to, int64_t word) {
  Fiber &sender = Fiber::from(fiber);
  if (Channel *channel = openOutbound(sender, to, 1)) [[likely]]
    return deliver(sender, *channel, &word, 1);
  lamfork_send_word_slowly(sender, to, word);
}

int64_t lamfork_receive_word(LamforkFiber *fiber, LamforkName from) {
  int64_t word = 0;
  if (tryReceive(Fiber::from(fiber), from, &word, 1)) [[likely]]
    return word;
  return lamfork_receive_word_slowly(Fiber::from(fiber), from);
}

void lamfork_send(LamforkFiber *fiber, LamforkName to, const int64_t *words,
                  const LamforkLayout *layout) {
  Fiber &sender = Fiber::from(fiber);
  uint64_t count = layout->words();
  Channel *channel = openOutbound(sender, to, count);
  if (!channel || count == 0 ||
      (hasReferences(layout) && !channel->admitsReferences(heapBytes())))
      [[unlikely]]
    return lamfork_send_slowly(sender, to, words, layout);
  if (hasReferences(layout))
    lamfork_share_value(fiber, words, layout);
  deliver(sender, *channel, words, count);
}

void lamfork_receive(LamforkFiber *fiber, LamforkName from, int64_t *words,
                     const LamforkLayout *layout) {
  uint64_t count = layout->words();
  if (count == 0 || !tryReceive(Fiber::from(fiber), from, words, count))
      [[unlikely]]
    lamfork_receive_slowly(Fiber::from(fiber), from, words, layout);
}

bool lamfork_fork_hinted(LamforkFiber *) {
  return lamfork_fork_hint.load(std::memory_order_relaxed);
}

int64_t lamfork_draw_ticket(LamforkFiber *, int64_t *counter, int64_t) {
  return std::atomic_ref(*counter).fetch_add(1, std::memory_order_relaxed);
}

bool lamfork_should_fork(LamforkFiber *fiber) {
  if (!lamfork_fork_hinted(fiber)) [[likely]]
    return false;
  return lamfork_confirm_fork();
}
