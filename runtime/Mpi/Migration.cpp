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

  if (!moveAll) {
    offerCount.fetch_add(1, std::memory_order_relaxed);
    travel.leave(State::Offered);
    return false;
  }
  locked([&] {
    do
      lastRankFed = (lastRankFed + 1) % ranks;
    while (lastRankFed == ownRank);
    move(parent, child, lastRankFed);
  });
  return true;
}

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
  PacketHeader header = {Kind::Thread, uint16_t(ownRank), travel.environment,
                         parent, thread.self};
  ThreadStart start = {thread.entry, thread.site, thread.root};
  transport.sendValue(rank, header, std::as_bytes(std::span(&start, 1)), owner,
                      thread.environment);

  header.kind = Kind::Message;
  for (const LamforkLayout *layout :
       std::span(travel.earlyMessages).first(travel.earlyMessageCount)) {
    scratch.resize(wordsInChannel(nullptr, layout).size());
    popMessage(thread.fromParent, scratch);
    header.layout = layout;
    transport.sendValue(rank, header, {}, owner, scratch.data());
  }
  if (auto tie = ties.find(parent); tie != ties.end())
    tie->second.insert(rank);
  else
    announceEnd(parent, {rank});
  noteEmigrant(thread, rank);
}

void MpiCluster::noteEmigrant(Fiber &thread, int rank) {
  Travel &travel = *thread.travel;
  thread.freeEnvironment();
  emigrants.emplace(thread.self, &thread);
  thread.activity = Fiber::Activity::None;
  travel.rank = rank;
  travel.leave(State::Moved);
  movedCount.increment();
}

/// Prepares a record for the thread `name`, but for its environment.
Fiber &MpiCluster::admit(Worker &worker, const Packet &packet,
                         const ThreadStart &start, LamforkName name) {
  Fiber &thread = worker.fibers.take(start.site.get());
  thread.prepare(start.entry.get(), packet.header.layout.get()->words(),
                 start.site.get(), start.root);
  Travel &travel = Travel::of(thread);
  travel.recordName = thread.self;
  travel.remoteParent = packet.header.from;
  thread.rename(name);
  thread.parent.store(names::Invalid, std::memory_order_relaxed);
  immigrants.emplace(name, &thread);
  // Its home keeps a record until it hears of its end.
  travel.hasTies = true;
  ties[name].insert(packet.source);
  return thread;
}

void MpiCluster::welcome(Worker &worker, Packet &packet) {
  auto start = packet.read<ThreadStart>();
  Fiber &thread = admit(worker, packet, start, packet.header.to);
  thread.heap = &worker.heap;
  transport.readValue(packet, thread, thread.environment);
  if (!moveAll)
    unasked.insert(packet.source);
  worker.ready(&thread);
}
