// How a worker picks the next fiber and switches to it.

#include "Context/WorkerStack.h"
#include "Core/Cluster.h"
#include "Core/Messages/Contacts.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"
#include "Heap/Objects.h"
#include "Heap/SpareCounts.h"

#include <thread>

using namespace lamfork::runtime;

void Worker::handOver(Fiber &fiber) {
  // Only this thread fills the slot, so an empty one needs no exchange.
  if (Fiber *displaced = takeNext()) [[unlikely]] {
    queue.push(*displaced);
    runtime.scheduler.offerWork();
  }
  next.store(&fiber, std::memory_order_release);
  runtime.scheduler.offerHandOver();
}

Fiber *Worker::popQueue() {
  Fiber *fiber = queue.pop();
  forkPolicy.notePop(queue);
  return fiber;
}

Fiber *Worker::takeOwn() {
  if (requests.load(std::memory_order_relaxed)) [[unlikely]]
    return takeOnRequest();
  return takeNewest();
}

Fiber *Worker::takeOnRequest() {
  escapeIfStopped();
  uint8_t asked = requests.load(std::memory_order_relaxed);
  isSleepersTurn = !isSleepersTurn;
  if ((asked & RunSleepers) && isSleepersTurn) {
    if (Fiber *fiber = runtime.scheduler.sleepers.pop())
      return fiber;
    withdraw(RunSleepers);
  }
  return asked & EndSlice ? takeInTurn() : takeNewest();
}

Fiber *Worker::takeNewest() {
  if (chaos) [[unlikely]]
    return takeAtRandom();
  Fiber *fiber = takeNext();
  return fiber ? fiber : popQueue();
}

/// Newest first would let a conversation starve other declared locations, so at
/// the end of a time slice all go through the backlog, where they take turns.
Fiber *Worker::takeInTurn() {
  withdraw(EndSlice);
  Backlog &backlog = runtime.scheduler.backlog;
  if (queue.size() == 0 && backlog.isEmpty())
    return takeNext();
  evict();
  return isSpare() ? nullptr : backlog.pop();
}

Fiber *Worker::takeAtRandom() {
  Fiber *fiber = nullptr;
  switch ((*chaos)() % 4) {
  case 0:
    fiber = queue.steal();
    break;
  case 1:
    fiber = queue.pop();
    break;
  case 2:
    fiber = isSpare() ? nullptr : runtime.scheduler.backlog.pop();
    break;
  default:
    break;
  }
  if (!fiber)
    fiber = takeNext();
  return fiber ? fiber : queue.pop();
}

void Worker::evict() {
  Backlog &backlog = runtime.scheduler.backlog;
  for (int64_t left = queue.size(); left != 0; --left)
    if (Fiber *fiber = queue.steal())
      backlog.push(*fiber);
  if (Fiber *fiber = takeNext())
    backlog.push(*fiber);
}

/// With no fiber, it enters the worker's loop.
[[gnu::always_inline]] inline Worker::Destination Worker::enter(Fiber *fiber) {
  departed = runningFiber.load(std::memory_order_relaxed);
  if (runtime.isObserved) [[unlikely]]
    runtime.observers.noteSwitch(index, departed, fiber);
  switches.increment();
  if (!fiber) {
    runningFiber.store(nullptr, std::memory_order_relaxed);
    threadStack.comeBack();
    return {threadStack.context, &threadStack};
  }

  // A stack taken as late as this is the one that was used last, so it is warm.
  if (!fiber->context) {
    fiber->stack = fiber->segment = &stacks.take(fiber->site);
    fiber->context = fiber->stack->prepare(startFiber);
  }
  fiber->worker = this;
  fiber->heap = &heap;
  runningFiber.store(fiber, std::memory_order_release);
  runningRoot.store(fiber->root, std::memory_order_relaxed);
  threadStack.leaveFor(*fiber->segment);
  // The queue may have shrunk, and this fiber may have other forks to offer.
  lamfork_fork_hint.store(true, std::memory_order_relaxed);
  return {fiber->context, fiber->segment};
}

void Worker::runFromLoop(Fiber &fiber) {
  while (fiber.isLeaving.load(std::memory_order_acquire)) {
    escapeIfStopped();
    std::this_thread::yield();
  }
  switchTo(enter(&fiber));
}

/// Prefers `receiver`, which is that of the last message, if it was waiting.
[[gnu::always_inline]] inline Worker::Destination
Worker::enterNext(Fiber *receiver) {
  Fiber *fiber = receiver;
  if (!fiber || chaos || requests.load(std::memory_order_relaxed)) {
    ready(receiver);
    fiber = takeOwn();
  }
  // Only the loop may wait for it, or two leaving fibers could wait for each
  // other.
  if (fiber && fiber->isLeaving.load(std::memory_order_acquire)) [[unlikely]]
    ready(std::exchange(fiber, nullptr));
  return enter(fiber);
}

Fiber &Worker::beginLeaving() {
  // Relaxed: whatever publishes the fiber next is a release.
  Fiber &fiber = *runningFiber.load(std::memory_order_relaxed);
  stacks.trim(*fiber.segment);
  fiber.isLeaving.store(true, std::memory_order_relaxed);
  return fiber;
}

Worker::Destination Worker::leave() {
  settleCounts(heap);
  return enterNext(running()->outbound().fenceAndTakeReceiver());
}

/// A parent goes on where it began to wait, if that worker is idle. A loop that
/// forks again then finds each half of its data in the same core's cache.
Worker::Destination Worker::leaveForGood() {
  settleCounts(heap);
  Fiber *receiver = running()->outbound().fenceAndTakeReceiver();
  if (receiver && receiver->worker != this &&
      receiver->worker->returning.put(*receiver))
    receiver = nullptr;
  return enterNext(receiver);
}

Worker::Destination Worker::leaveToPark(WaitSlot &slot,
                                        const std::atomic<uint64_t> &position,
                                        uint64_t seen, WaitSlot &peer) {
  settleCounts(heap);
  Fiber &fiber = beginLeaving();
  slot.publish(fiber);
  // Each end stores (its position, or itself as a waiter), has a fence, and
  // then loads what the other stores. So at least one sees the other.
  Fiber *receiver = fiber.outbound().fenceAndTakeReceiver();
  if (position.load(std::memory_order_relaxed) != seen) [[unlikely]]
    ready(slot.take());
  if (&peer != &slot)
    ready(peer.take());
  return enterNext(receiver);
}

void Worker::yield() {
  runtime.scheduler.backlog.push(beginLeaving());
  runtime.scheduler.offerWork();
  switchTo(leave());
}

void Worker::sleepUntil(Clock::time_point deadline) {
  Fiber &fiber = beginLeaving();
  onWorkerStack([&] { runtime.monitor.addTimer(deadline, fiber); });
  switchTo(leave());
}

/// Runs on another stack than the fiber's.
void Worker::bury(Fiber &fiber) {
  stacks.give(*std::exchange(fiber.stack, nullptr));
  if (names::isThread(fiber.self) && !names::isFounder(fiber.self))
    fibers.retire(fiber);
  if (runtime.settings.isLibrary && --runtime.scheduler.liveFibers == 0)
      [[unlikely]]
    runtime.scheduler.wakeCallerIfDone();
}

/// Returns the fiber that starts.
static Fiber &beginFiber(Worker &worker) {
  Fiber &fiber = *worker.running();
  if (Cluster *cluster = worker.runtime.cluster) [[unlikely]]
    cluster->noteStart(fiber);
  if (fiber.bodyHeap && fiber.bodyHeap != fiber.heap) [[unlikely]]
    adoptCell(fiber, fiber.environment);
  return fiber;
}

void Worker::startFiber(Transfer from) {
  arrive();
  resumeAfter(from);
  Fiber &fiber = beginFiber(*static_cast<Worker *>(from.data));
  fiber.entry(&fiber, fiber.environment);
  endFiber(fiber);
}

static void releaseBelongings(Fiber &fiber) {
  if (!fiber.hasInlineEnvironment() || fiber.contacts) [[unlikely]]
    onWorkerStack([&] {
      fiber.freeEnvironment();
      Contacts::release(fiber);
    });
  if (Cluster *cluster = fiber.worker->runtime.cluster) [[unlikely]]
    cluster->noteEnd(fiber);
}

void Worker::endFiber(Fiber &fiber) {
  releaseBelongings(fiber);
  Worker *worker = fiber.worker;
  fiber.activity = Fiber::Activity::None;
  Destination to = worker->leaveForGood();
  jump(to.context, *to.stack, worker, /*comesBack=*/false);
  __builtin_unreachable();
}

void lamfork_exit_thread(LamforkFiber *fiber) {
  Worker::endFiber(Fiber::from(fiber));
}
