// Moves threads that have not started to ranks that have nothing to do.

#include "Core/Messages/Mailbox.h"
#include "Mpi/MpiCluster.h"

using namespace lamfork::runtime;
using Kind = PacketHeader::Kind;
using State = Travel::State;

bool MpiCluster::noteFork(Fiber &parent, Fiber &child,
                          const LamforkLayout *environment, bool mayMove) {
  static constexpr LamforkLayout nothing = {0, 0, LayoutKind::Value, nullptr};
  // Every thread gets one now, before any sender can look for it.
  Travel &travel = Travel::of(child);
  if (!mayMove || ranks == 1)
    return false;
  travel.environment = environment ? environment : &nothing;
  travel.earlyMessageCount = 0;

  // Its early messages may go out in the parent's name.
  if (!std::exchange(Travel::of(parent).hasTies, true))
    locked([&] { ties.try_emplace(parent.self); });

  if (moveAll) {
    locked([&] { move(parent, child, (ownRank + takeTurn()) % ranks); });
    return true;
  }
  travel.isCounted = true;
  ownThreadCount.fetch_add(1, std::memory_order_relaxed);
  offerCount.fetch_add(1, std::memory_order_relaxed);
  travel.leave(State::Offered);
  return false;
}

/// The distance to each other rank in turn.
int MpiCluster::takeTurn() { return lastTurn = lastTurn % (ranks - 1) + 1; }

void MpiCluster::noteStart(Fiber &fiber) { settleOrFollow(fiber); }

void MpiCluster::askForThreads() {
  for (int rank : unasked)
    transport.send(rank, {Kind::Hungry});
  unasked.clear();
}

/// Takes the oldest fiber of some worker, if that may move. It is then Busy.
Fiber *MpiCluster::takeMovableThread() {
  Backlog &backlog = runtime->scheduler.backlog;
  auto claim = [&](Fiber *fiber) {
    if (!fiber)
      return false;
    if (fiber->travel && fiber->travel->claim(State::Busy) == State::Offered)
      return true;
    backlog.push(*fiber);
    return false;
  };
  for (const auto &worker : runtime->scheduler.workers())
    if (Fiber *fiber = worker->queue.steal(); claim(fiber))
      return fiber;
  Fiber *fiber = backlog.pop();
  return claim(fiber) ? fiber : nullptr;
}

void MpiCluster::feedHungryRanks() {
  LamforkFiber owner = {&courier->heap, names::Nobody};
  while (!hungry.empty() && runtime->scheduler.idleWorkers() == 0 &&
         offerCount.load(std::memory_order_relaxed) > 0) {
    Fiber *thread = takeMovableThread();
    if (!thread)
      break;
    offerCount.fetch_sub(1, std::memory_order_relaxed);
    ownThreadCount.fetch_sub(1, std::memory_order_relaxed);
    thread->travel->isCounted = false;
    move(owner, *thread, hungry.front());
    hungry.pop_front();
  }
  hungryCount.store(hungry.size(), std::memory_order_relaxed);
}

/// Pops a message that is known to be there.
static void popMessage(Channel &channel, std::span<int64_t> words) {
  for (int64_t &word : words) {
    if (channel.available() == 0)
      channel.findWords();
    channel.pop(&word, 1);
  }
}

void MpiCluster::move(LamforkFiber &owner, Fiber &thread, int rank) {
  Travel &travel = *thread.travel;
  LamforkName parent = thread.parent.load(std::memory_order_relaxed);
  sendThreads(owner, rank, parent, thread.self,
              {thread.entry, thread.site, thread.root, 1}, thread.environment,
              travel.environment);
  for (const LamforkLayout *layout :
       std::span(travel.earlyMessages).first(travel.earlyMessageCount)) {
    scratch.resize(wordsInChannel(nullptr, layout).size());
    popMessage(thread.fromParent, scratch);
    sendMessage(owner, rank,
                {Kind::Message, uint16_t(ownRank), layout, parent, thread.self},
                scratch.data());
  }
  if (auto tie = ties.find(parent); tie != ties.end())
    tie->second.insert(rank);
  else
    announceEnd(parent, {rank});

  thread.freeEnvironment();
  emigrants.emplace(thread.self, &thread);
  thread.activity = Fiber::Activity::None;
  travel.rank = rank;
  travel.leave(State::Moved);
}

/// Consumes the environment.
void MpiCluster::sendThreads(LamforkFiber &owner, int rank, LamforkName parent,
                             LamforkName first, const ThreadStart &start,
                             const int64_t *environment,
                             const LamforkLayout *layout) {
  transport.sendValue(rank,
                      {Kind::Threads, uint16_t(ownRank), layout, parent, first},
                      std::as_bytes(std::span(&start, 1)), owner, environment);
  movedCount += start.count;
}

/// The record of a thread that has moved here or is about to: a message for a
/// placed thread may come first, from another rank than its parent's.
Fiber &MpiCluster::recordFor(Worker &worker, LamforkName name,
                             const LamforkSite *site) {
  Fiber *&record = immigrants[name];
  if (!record) {
    record = &worker.fibers.take(site);
    Travel::of(*record).recordName = record->self;
    record->parent.store(names::Invalid, std::memory_order_relaxed);
    record->rename(name);
  }
  return *record;
}

Fiber &MpiCluster::findPlaced(Worker &worker, LamforkName name) {
  Fiber *record = nullptr;
  locked([&] { record = &recordFor(worker, name, /*site=*/nullptr); });
  return *record;
}

void MpiCluster::welcome(Worker &worker, Packet &packet) {
  const PacketHeader &header = packet.header;
  const LamforkLayout &layout = *header.layout.get();
  auto start = packet.read<ThreadStart>();
  auto admit = [&](LamforkName name) -> Fiber & {
    Fiber &thread = recordFor(worker, name, start.site.get());
    thread.prepare(start.entry.get(), layout.words(), start.site.get(),
                   start.root);
    thread.travel->remoteParent = header.from;
    thread.travel->parentsRank = packet.source;
    thread.travel->hasTies = true;
    ties.try_emplace(name);
    return thread;
  };

  Fiber &first = admit(header.to);
  first.heap = &worker.heap;
  transport.readValue(packet, first, first.environment);
  Task task = {first.entry, first.environment, layout, first.site};
  // The queue gives the newest first.
  for (uint64_t index = start.count - 1; index != 0; --index) {
    Fiber &thread = admit(header.to + index);
    task.copyEnvironment(first, thread);
    worker.queue.push(thread);
  }
  // The rank that it left waits to hear of a lone thread's end.
  if (start.count == 1)
    ties[header.to].insert(packet.source);
  else
    runtime->scheduler.offerWork();
  if (!moveAll && !names::isPlaced(header.to))
    unasked.insert(packet.source);
  worker.ready(&first);
}
