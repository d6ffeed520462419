// Hands messages from other ranks to their receivers, and holds back senders
// that are far ahead.

#include "Core/Messages/Contacts.h"
#include "Core/Messages/Mailbox.h"
#include "Mpi/MpiCluster.h"

using namespace lamfork::runtime;
using Kind = PacketHeader::Kind;

/// Unlike within a rank, unread values are copies, so their size counts too.
constexpr size_t MostUnreadBytes = 8 * MiB;

MpiCluster::StandIn &MpiCluster::standInFor(const Packet &packet) {
  LamforkName name = packet.header.from;
  StandIn &standIn = standIns[{packet.source, name}];
  if (standIn.fiber)
    return standIn;

  // The parent of a thread that moved away waits on that thread's own record.
  auto emigrant = emigrants.find(name);
  if (emigrant != emigrants.end() &&
      emigrant->second->travel->rank == packet.source) {
    standIn.fiber = emigrant->second;
  } else {
    standIn.owned = std::make_unique<Fiber>();
    standIn.fiber = standIn.owned.get();
    standIn.fiber->self = name;
  }
  return standIn;
}

void MpiCluster::deliver(Worker &worker, const Packet &packet) {
  const PacketHeader &header = packet.header;
  const LamforkLayout *layout = header.layout.get();
  StandIn &standIn = standInFor(packet);
  Fiber &sender = *standIn.fiber;
  sender.worker = &worker;
  sender.heap = &worker.heap;
  scratch.resize(wordsOf(layout));
  size_t bytes = transport.readValue(packet, sender, scratch.data());

  Channel *channel = &sender.toParent;
  if (header.to != sender.parent.load(std::memory_order_relaxed))
    channel = Contacts::findOutbound(sender, header.to);
  if (!channel) {
    bool isImmigrant =
        names::isPlaced(header.to) || immigrants.contains(header.to);
    Fiber *receiver = isImmigrant
                          ? &recordFor(worker, header.to, /*site=*/nullptr)
                          : runtime->fibers.slotOf(header.to);
    int rank = !isImmigrant && receiver && names::isThread(header.to)
                   ? settleOrFollow(*receiver)
                   : ownRank;
    if (rank != ownRank) {
      standIn.forwardedTo.insert(rank);
      return sendMessage(sender, rank, header, scratch.data());
    }
    channel = &Contacts::open(sender, header.to, receiver);
  }

  uint64_t unreadWords = channel->unreadWords();
  standIn.unreadBytes = unreadWords ? standIn.unreadBytes + bytes : 0;
  pushUnbounded(*channel, scratch.data(), layout);
  worker.settle(*channel);

  bool isFarBehind =
      unreadWords >= runtime->window || standIn.unreadBytes > MostUnreadBytes;
  Backup backup = {channel, header.origin};
  if (isFarBehind &&
      backups.try_emplace({header.from, header.to}, backup).second)
    transport.send(header.origin,
                   {.kind = Kind::Pause, .from = header.from, .to = header.to});
}

/// Also lets go of the channels of `ended`, whose rank must forget its pauses.
void MpiCluster::resumeCaughtUpSenders(LamforkName ended) {
  if (backups.empty())
    return;
  std::erase_if(backups, [&](const auto &entry) {
    auto [from, to] = entry.first;
    if (from != ended && !entry.second.channel->isDrained())
      return false;
    transport.send(entry.second.origin,
                   {.kind = Kind::Resume, .from = from, .to = to});
    return true;
  });
}

void MpiCluster::resumeSender(Worker &worker, Pair pair) {
  Fiber *sender = pausedSenders.extract(pair).mapped();
  if (!sender)
    return;
  // The fence pairs with that of the sender as it parks.
  sender->travel->resumeCount.fetch_add(1, std::memory_order_relaxed);
  std::atomic_thread_fence(std::memory_order_seq_cst);
  worker.ready(sender->travel->paused.take());
}

void MpiCluster::noteRemoteEnd(Worker &worker, const Packet &packet) {
  LamforkName name = packet.header.from;
  resumeCaughtUpSenders(name);
  if (auto pool = dealt.find(packet.source); pool != dealt.end())
    pool->second.erase(name);
  StandIn &standIn = standInFor(packet);
  announceEnd(name, standIn.forwardedTo);
  Fiber &sender = *standIn.fiber;
  sender.worker = &worker;
  Contacts::release(sender);
  if (!standIn.owned) {
    emigrants.erase(name);
    sender.travel->leave(Travel::State::Settled);
    worker.fibers.retire(sender);
  }
  standIns.erase({packet.source, name});
}
