// Finds the channel of a message, and waits for room or for words.
//
// A location's mailbox is one channel for each sender. Those to and from its
// parent are part of its record; all others are links, in its Contacts.
//
// A send only stores the words and the tail, and leaves a waiting receiver
// where it is. The channel is then *unsettled* until the sender has had a fence
// and looked for a receiver, which it does when it waits, ends, or sends
// elsewhere. If it computes instead, a searching worker or the monitor takes
// the receiver. So a stream costs no locked instruction, and a conversation one
// for each message.

#include "Core/Messages/Mailbox.h"
#include "Core/Cluster.h"
#include "Core/Messages/Contacts.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"
#include "Heap/SpareCounts.h"
#include "lamfork/Runtime/Heap.h"

using namespace lamfork::runtime;

/// The record of `name` if that is a child of `fiber`. A child's record is not
/// reused before its messages are read.
static Fiber *findChild(Fiber &fiber, Runtime &runtime, LamforkName name) {
  Fiber *record = runtime.fibers.slotOf(name);
  return record && record->isChild(name, fiber.self) ? record : nullptr;
}

static Channel &findOutbound(Fiber &fiber, Runtime &runtime, LamforkName to) {
  if (to == fiber.parent.load(std::memory_order_relaxed))
    return fiber.toParent;
  if (Fiber *child = findChild(fiber, runtime, to))
    return child->fromParent;
  if (Channel *known = Contacts::findOutbound(fiber, to))
    return *known;
  Fiber *record = runtime.cluster && names::isPlaced(to)
                      ? &runtime.cluster->findPlaced(*fiber.worker, to)
                      : runtime.fibers.slotOf(to);
  return Contacts::open(fiber, to, record);
}

static Channel &findInbound(Fiber &fiber, Runtime &runtime, LamforkName from) {
  if (from == fiber.parent.load(std::memory_order_relaxed))
    return fiber.fromParent;
  if (Fiber *child = findChild(fiber, runtime, from))
    return child->toParent;
  return Contacts::inboundFrom(fiber, from);
}

void lamfork_offer_receiver(Fiber &fiber) {
  fiber.worker->runtime.scheduler.offerHandOver();
}

/// Makes `to` the fiber's outbound peer. Returns false if the message has been
/// dealt with instead.
static bool address(Fiber &fiber, LamforkName to, const int64_t *words,
                    const LamforkLayout *layout) {
  if (to == fiber.self || to == names::Nobody) [[unlikely]] {
    if (layout)
      lamfork_release_value(&fiber, words, layout);
    return false;
  }
  Runtime &runtime = fiber.worker->runtime;
  if (runtime.avoidsFastPaths) [[unlikely]] {
    fiber.worker->perturb();
    runtime.observers.note(Event::Kind::Send, fiber, to);
  }
  if (runtime.cluster && runtime.cluster->send(fiber, to, words, layout))
      [[unlikely]] {
    fiber.messages.increment();
    return false;
  }

  Channel &channel = findOutbound(fiber, runtime, to);
  if (&channel != &fiber.outbound()) {
    if (fiber.hasSent)
      fiber.worker->settle(fiber.outbound());
    fiber.outboundChannel.store(&channel, std::memory_order_release);
  }
  fiber.hasSent = true;
  if (!runtime.avoidsFastPaths)
    fiber.sendPeer = to;
  return true;
}

/// The unread messages may be why the heap has grown, so it lets them be read.
/// Like any wait for room, that cannot deadlock.
[[gnu::noinline]] static void waitForMemory(Fiber &fiber, Channel &channel,
                                            LamforkName to) {
  while (channel.carriesReferences()) {
    uint64_t seenHead = channel.head().load(std::memory_order_relaxed);
    if (seenHead == channel.tail().load(std::memory_order_relaxed))
      break;
    fiber.await(Fiber::Activity::Sending, to);
    WaitSlot &slot = channel.waitingSender();
    fiber.worker->park(slot, channel.head(), seenHead, slot);
  }
  channel.openMemoryWindow(heapBytes());
}

[[gnu::always_inline]] static void send(Fiber &fiber, LamforkName to,
                                        const int64_t *words,
                                        const LamforkLayout *layout) {
  settleCounts(*fiber.heap);
  if (to != fiber.sendPeer && !address(fiber, to, words, layout))
    return;
  fiber.messages.increment();
  Channel &channel = fiber.outbound();
  if (hasReferences(layout)) {
    lamfork_share_value(&fiber, words, layout);
    channel.narrowMemoryWindow(heapBytes());
    if (!channel.admitsReferences(heapBytes()))
      waitForMemory(fiber, channel, to);
  }

  std::span<const int64_t> left = wordsInChannel(words, layout);
  while (!left.empty()) {
    uint64_t seenHead = 0;
    if (channel.room() == 0 &&
        !channel.findRoom(fiber.worker->runtime.window, seenHead)) {
      fiber.await(Fiber::Activity::Sending, to);
      WaitSlot &slot = channel.waitingSender();
      fiber.worker->park(slot, channel.head(), seenHead, slot);
      continue;
    }
    uint64_t count = std::min(left.size(), channel.room());
    channel.push(left.data(), count);
    if (channel.waitingReceiver().isOccupied())
      lamfork_offer_receiver(fiber);
    left = left.subspan(count);
  }
}

/// A batch of this many words is taken for part of a stream.
constexpr uint64_t LeastStreamed = 16;

/// A receiver on the heels of a stream would take the tail's cache line from
/// the sender all the time, and slow both. So it lets a larger batch gather.
static void keepDistance(Fiber &fiber, Channel &channel) {
  constexpr std::chrono::microseconds pause(3);
  // New words with no switch in between prove that the sender runs elsewhere.
  uint64_t switches = fiber.worker->switches.get();
  if (std::exchange(fiber.switchesAtLastBatch, switches) != switches ||
      channel.available() > Channel::ScalarWindow / 4)
    return;
  for (Clock::time_point end = Clock::now() + pause; Clock::now() < end;)
    relax();
  channel.findWords();
}

[[gnu::always_inline]] static void receive(Fiber &fiber, LamforkName from,
                                           int64_t *words,
                                           const LamforkLayout *layout) {
  Runtime &runtime = fiber.worker->runtime;
  uint64_t left = wordsOf(layout);
  if (from != fiber.receivePeer) {
    if (from == names::Nobody) [[unlikely]] {
      std::fill_n(words, left, 0);
      return;
    }
    fiber.inbound = &findInbound(fiber, runtime, from);
    fiber.switchesAtLastBatch = 0;
    if (!runtime.avoidsFastPaths)
      fiber.receivePeer = from;
  }
  Channel &channel = *fiber.inbound;

  int64_t placeholder = 0;
  if (left == 0) {
    words = &placeholder;
    left = 1;
  }
  while (left != 0) {
    if (channel.available() == 0) {
      // A sender that waits for room has more for us, so we do come here.
      WaitSlot &sender = channel.waitingSender();
      bool hasWords = channel.findWords();
      fiber.worker->ready(sender.take());
      if (!hasWords) {
        fiber.await(Fiber::Activity::Receiving, from);
        fiber.worker->park(channel.waitingReceiver(), channel.tail(),
                           channel.head().load(std::memory_order_relaxed),
                           sender);
        continue;
      }
      if (channel.available() >= LeastStreamed) [[unlikely]]
        keepDistance(fiber, channel);
    }
    uint64_t count = std::min(left, channel.available());
    channel.pop(words, count);
    words += count;
    left -= count;
  }

  if (runtime.avoidsFastPaths) [[unlikely]] {
    runtime.observers.note(Event::Kind::Receive, fiber, from);
    fiber.worker->perturb();
  }
}

void lamfork_send_word_slowly(Fiber &fiber, LamforkName to, int64_t word) {
  send(fiber, to, &word, nullptr);
}

int64_t lamfork_receive_word_slowly(Fiber &fiber, LamforkName from) {
  int64_t word = 0;
  receive(fiber, from, &word, nullptr);
  return word;
}

void lamfork_send_slowly(Fiber &fiber, LamforkName to, const int64_t *words,
                         const LamforkLayout *layout) {
  send(fiber, to, words, layout);
}

void lamfork_receive_slowly(Fiber &fiber, LamforkName from, int64_t *words,
                            const LamforkLayout *layout) {
  receive(fiber, from, words, layout);
}
