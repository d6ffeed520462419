// Decides whether a message leaves this rank, and sends it if so.

#include "Core/Messages/Mailbox.h"
#include "Mpi/MpiCluster.h"

using namespace lamfork::runtime;
using State = Travel::State;

void lamfork::runtime::pushUnbounded(Channel &channel, const int64_t *words,
                                     const LamforkLayout *layout) {
  std::span<const int64_t> left = wordsInChannel(words, layout);
  while (!left.empty()) {
    uint64_t seenHead = 0;
    if (channel.room() == 0)
      channel.findRoom(/*window=*/INT64_MAX, seenHead);
    uint64_t count = std::min(left.size(), channel.room());
    channel.push(left.data(), count);
    left = left.subspan(count);
  }
}

/// A name that cannot exist stays here, where the ordinary path reports it.
int MpiCluster::homeOf(LamforkName name) const {
  if (names::isPlaced(name))
    return placedNames.rankOf(name);
  if (names::isThread(name))
    return names::rankOf(name) < ranks ? names::rankOf(name) : ownRank;
  return size_t(name - 1) < placement.size() ? placement[name - 1] : ownRank;
}

/// Returns the rank where a location of this home runs. If that was still open,
/// it is this one from now on.
int MpiCluster::settleOrFollow(Fiber &record) {
  if (!record.travel)
    return ownRank;
  State found = record.travel->claim(State::Settled);
  if (found == State::Offered)
    offerCount.fetch_sub(1, std::memory_order_relaxed);
  return found == State::Moved ? record.travel->rank : ownRank;
}

/// Sends to a child that has not started, in such a way that it can still move.
bool MpiCluster::sendEarly(Fiber &sender, Fiber &child, const int64_t *words,
                           const LamforkLayout *layout) {
  Travel *travel = child.travel;
  if (!travel || travel->claim(State::Busy) != State::Offered)
    return false;
  bool fits = travel->earlyMessageCount != travel->earlyMessages.size();
  if (fits) {
    travel->earlyMessages[travel->earlyMessageCount++] = layout;
    if (hasReferences(layout))
      lamfork_share_value(&sender, words, layout);
    pushUnbounded(child.fromParent, words, layout);
  }
  travel->leave(State::Offered);
  return fits;
}

bool MpiCluster::send(Fiber &sender, LamforkName to, const int64_t *words,
                      const LamforkLayout *layout) {
  if (to == sender.parent.load(std::memory_order_relaxed))
    return false;
  bool isToRemoteParent = sender.travel && sender.travel->remoteParent == to;
  int rank = isToRemoteParent ? sender.travel->parentsRank : homeOf(to);
  if (rank == ownRank && names::isThread(to) && !names::isPlaced(to)) {
    Fiber *record = runtime->fibers.slotOf(to);
    if (!record)
      return false;
    if (record->isChild(to, sender.self) &&
        sendEarly(sender, *record, words, layout))
      return true;
    rank = settleOrFollow(*record);
  }
  if (rank == ownRank)
    return false;
  sendToRank(sender, rank, to, words, layout);
  return true;
}

void MpiCluster::sendMessage(LamforkFiber &owner, int rank,
                             const PacketHeader &header, const int64_t *words) {
  transport.sendValue(rank, header, {}, owner, words);
  crossedCount.increment();
}

void MpiCluster::sendToRank(Fiber &sender, int rank, LamforkName to,
                            const int64_t *words, const LamforkLayout *layout) {
  Travel &travel = Travel::of(sender);
  bool isSent = false;
  bool isCongested = false;
  uint64_t resumeCount = 0;
  auto sendUnlessPaused = [&] {
    auto pause = pausedSenders.find({sender.self, to});
    if (pause != pausedSenders.end()) {
      pause->second = &sender;
      resumeCount = travel.resumeCount.load(std::memory_order_relaxed);
      return;
    }
    sendMessage(sender, rank,
                {PacketHeader::Kind::Message, uint16_t(ownRank), layout,
                 sender.self, to},
                words);
    ties[sender.self].insert(rank);
    travel.hasTies = isSent = true;
    isCongested = transport.takePollReminder() || transport.isCongested(rank);
  };

  while (true) {
    locked(sendUnlessPaused);
    if (isSent)
      break;
    sender.await(Fiber::Activity::Sending, to);
    sender.worker->park(travel.paused, travel.resumeCount, resumeCount,
                        travel.paused);
  }
  // This is short: the other rank's monitor takes packets whatever its
  // locations do.
  while (isCongested) {
    locked([&] {
      poll(*sender.worker, /*mostPackets=*/64);
      isCongested = transport.isCongested(rank);
    });
    if (isCongested)
      std::this_thread::yield();
  }
}

void MpiCluster::announceEnd(LamforkName name, const std::set<int> &told) {
  for (int rank : told)
    transport.send(rank, {.kind = PacketHeader::Kind::Ended, .from = name});
}

void MpiCluster::noteEnd(Fiber &fiber) {
  Travel *travel = fiber.travel;
  if (!travel)
    return;
  if (std::exchange(travel->isCounted, false))
    ownThreadCount.fetch_sub(1, std::memory_order_relaxed);
  if (!std::exchange(travel->hasTies, false))
    return;
  locked([&] {
    announceEnd(fiber.self, ties.extract(fiber.self).mapped());
    immigrants.erase(fiber.self);
  });
  travel->remoteParent = names::Invalid;
  if (LamforkName own = std::exchange(travel->recordName, names::Nobody))
    fiber.rename(own);
}
