// The record of a location: a declared one or a thread.

#ifndef LAMFORK_RUNTIME_CORE_SCHEDULER_FIBER_H
#define LAMFORK_RUNTIME_CORE_SCHEDULER_FIBER_H

#include "Core/Messages/Channel.h"
#include "Core/Scheduler/Name.h"
#include "Support/Pool.h"
#include "lamfork/Runtime/Api.h"

#include <iterator>

namespace lamfork::runtime {

class Contacts;
struct Link;
struct Stack;
struct Travel;
class Worker;

/// Records are pooled and always stay records, so that a name can be checked
/// against its slot at any time. Plain fields belong to the fiber itself, or to
/// whoever holds it while it does not run.
struct Fiber : LamforkFiber, Pooled {
  enum class Activity : uint8_t { None, Running, Sending, Receiving };

  static Fiber &from(LamforkFiber *fiber) {
    return *static_cast<Fiber *>(fiber);
  }

  /// `self`, for other threads. Relaxed: whoever learnt a name did so after it
  /// was stored, and so sees it or a later one, which differs.
  LamforkName name() {
    return std::atomic_ref(self).load(std::memory_order_relaxed);
  }
  void rename(LamforkName name) {
    std::atomic_ref(self).store(name, std::memory_order_relaxed);
  }

  /// Whether this record is that of `child`, forked by `elder`. Relaxed, as for
  /// `name`.
  bool isChild(LamforkName child, LamforkName elder) {
    return parent.load(std::memory_order_relaxed) == elder && name() == child;
  }

  /// The channel of the last send, which may be unsettled; see Mailbox.cpp.
  /// Other threads use only its atomics, whose construction the acquire orders.
  Channel &outbound() const {
    return *outboundChannel.load(std::memory_order_acquire);
  }

  /// Readies the record for a first run. The caller fills in `environment`.
  void prepare(LamforkEntry body, size_t environmentWords,
               const LamforkSite *forkSite, uint32_t rootIndex) {
    sendPeer = receivePeer = names::Invalid;
    hasSent = false;
    bodyHeap = nullptr;
    context = nullptr;
    root = rootIndex;
    isPinned = false;
    activity = Activity::Running;
    entry = body;
    site = forkSite;
    if (environmentWords > std::size(inlineEnvironment)) [[unlikely]]
      allocateEnvironment(environmentWords);
  }

  /// Records what it is about to wait for.
  void await(Activity waiting, LamforkName peer) {
    activity = waiting;
    awaited = peer;
  }

  bool hasInlineEnvironment() const { return environment == inlineEnvironment; }
  void allocateEnvironment(size_t words);
  /// Needs the worker's stack.
  void freeEnvironment();

  // The peers of the last send and receive, for the inlined fast paths.
  LamforkName sendPeer = names::Invalid;
  std::atomic<Channel *> outboundChannel = &toParent;
  LamforkName receivePeer = names::Invalid;
  Channel *inbound = nullptr;
  /// The messages sent by all who have had this record.
  Counter messages;

  Worker *worker = nullptr;
  /// Where it continues. Null until it first runs.
  void *context = nullptr;
  /// A fiber says what it waits for before it switches away, so it can be taken
  /// too early. It may be entered once this is clear, which releases `context`.
  std::atomic<bool> isLeaving = false;
  /// Null before it first runs, and after it has ended.
  Stack *stack = nullptr;
  /// The part of the stack that it is in now.
  Stack *segment = nullptr;
  /// The next in whichever list of waiting or ended fibers has this one.
  Fiber *next = nullptr;

  /// Invalid unless the two are in the same process.
  std::atomic<LamforkName> parent = names::Invalid;
  /// The index of the declared location that it descends from.
  uint32_t root = 0;
  /// Whether all threads that descend from it must stay on this rank.
  bool isPinned = false;
  /// Until it has, the outbound channel is that of an earlier thread.
  bool hasSent = false;
  /// What it last waited for, and for whom, for the report of a deadlock.
  Activity activity = Activity::None;
  LamforkName awaited = names::Nobody;

  /// Its worker's count when it last found a batch in the inbound channel.
  uint64_t switchesAtLastBatch = 0;

  /// Its channels to and from all but its parent and children.
  Contacts *contacts = nullptr;
  /// A stack of the channels that new senders have opened to it.
  std::atomic<Link *> introductions = nullptr;
  std::atomic<uint64_t> introductionCount = 0;
  WaitSlot waitingForIntroduction;

  /// If its environment is one cell, the heap of the worker that forked it.
  const LamforkHeap *bodyHeap = nullptr;
  LamforkEntry entry = nullptr;
  const LamforkSite *site = nullptr;
  /// What MPI needs to know of it. Null in other programs.
  Travel *travel = nullptr;
  int64_t *environment = inlineEnvironment;
  int64_t inlineEnvironment[6];

  Channel fromParent;
  Channel toParent;
};

/// What several threads start with. `owner` keeps its own environment.
struct Task {
  void retainEnvironment(LamforkFiber &owner) const;
  void copyEnvironment(LamforkFiber &owner, Fiber &thread) const;

  LamforkEntry entry;
  const int64_t *environment;
  const LamforkLayout &layout;
  const LamforkSite *site;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_SCHEDULER_FIBER_H
