// Polls for packets, and ends the job.

#include "Mpi/MpiCluster.h"
#include "Core/Messages/Mailbox.h"
#include "Host/Program/Process.h"
#include "Support/Failure.h"
#include "lamfork/Runtime/SystemIO.h"

#include <unistd.h>

using namespace lamfork::runtime;
using namespace std::chrono_literals;
using Kind = PacketHeader::Kind;

/// The monitor polls at the first interval, and slows towards the second while
/// the rank has neither work nor packets.
constexpr Clock::duration ShortestPoll = 500us;
constexpr Clock::duration LongestPoll = 10ms;

static thread_local constinit bool holdsGate = false;

void MpiCluster::Gate::lock() {
  if (!mutex.try_lock()) {
    waiters.fetch_add(1, std::memory_order_relaxed);
    mutex.lock();
    waiters.fetch_sub(1, std::memory_order_relaxed);
  }
  holdsGate = true;
}

bool MpiCluster::Gate::tryLock() {
  holdsGate = waiters.load(std::memory_order_relaxed) == 0 && mutex.try_lock();
  return holdsGate;
}

void MpiCluster::Gate::unlock() {
  holdsGate = false;
  mutex.unlock();
}

bool MpiCluster::Gate::isHeldByThisThread() { return holdsGate; }

MpiCluster::MpiCluster(MPI_Comm communicator, int rank, int rankCount,
                       std::vector<int> placement, bool moveAll)
    : ownRank(rank), ranks(rankCount), placement(std::move(placement)),
      moveAll(moveAll), transport(communicator, rankCount),
      placedNames(rank, rankCount), termination(communicator) {
  // Asking only at distances of a power of two keeps requests few, and work
  // still reaches every rank in a logarithmic number of steps.
  for (int distance = 1; distance < ranks && !moveAll; distance *= 2)
    unasked.insert((rank + ranks - distance) % ranks);
}

void MpiCluster::attach(Runtime &attached) {
  runtime = &attached;
  courier = std::make_unique<Worker>(attached, /*index=*/0);
}

void MpiCluster::open() {
  std::lock_guard lock(gate);
  isOpen = true;
}

void MpiCluster::handle(Worker &worker, Packet &packet) {
  Pair pair = {packet.header.from, packet.header.to};
  switch (packet.header.kind) {
  case Kind::Message:
    return deliver(worker, packet);
  case Kind::Ended:
    return noteRemoteEnd(worker, packet);
  case Kind::Pause:
    pausedSenders.emplace(pair, nullptr);
    return;
  case Kind::Resume:
    return resumeSender(worker, pair);
  case Kind::Hungry:
    hungry.push_back(packet.source);
    hungryCount.store(hungry.size(), std::memory_order_relaxed);
    return;
  case Kind::Threads:
    return welcome(worker, packet);
  case Kind::Farewell:
    return noteFarewell(packet);
  }
}

/// Returns whether any packet had arrived.
bool MpiCluster::poll(Worker &worker, int mostPackets) {
  if (!isOpen)
    return false;
  LamforkFiber owner = {&worker.heap, names::Nobody};
  transport.completeSends(owner);
  resumeCaughtUpSenders();
  int handled = 0;
  for (; handled != mostPackets; ++handled) {
    std::optional<Packet> packet = transport.receive();
    if (!packet)
      break;
    handle(worker, *packet);
  }
  return handled != 0;
}

void MpiCluster::pollWhileIdle(Worker &worker) {
  // The holder may be waiting for this very core.
  if (!gate.tryLock())
    return std::this_thread::yield();
  std::lock_guard lock(gate, std::adopt_lock);
  // One packet only: the fiber that it wakes should run at once.
  // Several tries spare the lock, which costs more than a try does.
  for (int tries = 0; tries != 16; ++tries)
    if (poll(worker, /*mostPackets=*/1))
      return;
  if (isOpen && !worker.hasWaitingFibers())
    askForThreads();
}

/// Returns whether any packet had arrived.
bool MpiCluster::pollAsMonitor() {
  bool anyArrived = poll(*courier, /*mostPackets=*/4096);
  courier->evict();
  return anyArrived;
}

void MpiCluster::pollFromMonitor() {
  if (isEndingEarly)
    endEarly();
  if (!gate.tryLock()) {
    lastActivity = Clock::now();
    return;
  }
  std::lock_guard lock(gate, std::adopt_lock);
  pollAsMonitor();
  if (isOpen) {
    feedHungryRanks();
    // Sleeping workers do not ask for themselves.
    if (runtime->scheduler.asleep != 0 && !runtime->scheduler.seesQueuedWork())
      askForThreads();
  }

  LamforkFiber owner = {&courier->heap, names::Nobody};
  uint64_t traffic = transport.sentCount + transport.receivedCount;
  if (std::exchange(lastTraffic, traffic) != traffic ||
      runtime->scheduler.awake > runtime->scheduler.blocked ||
      !transport.completeSends(owner))
    lastActivity = Clock::now();
}

Clock::duration MpiCluster::pollInterval() const {
  return std::clamp((Clock::now() - lastActivity) / 8, ShortestPoll,
                    LongestPoll);
}

bool MpiCluster::agreesToEnd() {
  std::lock_guard lock(gate);
  if (!isOpen)
    return true;
  // A receiver may have caught up since the last poll, which owes a packet.
  if (pollAsMonitor() ||
      !termination.isReached(transport.sentCount, transport.receivedCount))
    return false;
  // All has arrived, so this frees the last values before leaks are counted.
  LamforkFiber owner = {&courier->heap, names::Nobody};
  while (!transport.completeSends(owner)) {
  }
  isOpen = false;
  return true;
}

void MpiCluster::noteFarewell(Packet &packet) {
  auto farewell = packet.read<Farewell>();
  farewells[packet.source] = farewell;
  if (farewell.status != Farewell::NoStatus && !isEndingEarly.exchange(true))
    runtime->monitor.wake();
}

/// Takes in what follows the packet, so that its sender can finish.
void MpiCluster::discard(Packet &packet) {
  if (packet.header.kind == Kind::Threads)
    packet.read<ThreadStart>();
  else if (packet.header.kind != Kind::Message)
    return;
  LamforkFiber owner = {&courier->heap, names::Nobody};
  const LamforkLayout *layout = packet.header.layout.get();
  scratch.resize(wordsOf(layout));
  transport.readValue(packet, owner, scratch.data());
  if (hasReferences(layout))
    lamfork_release_value(&owner, scratch.data(), layout);
}

/// MPI_Finalize needs every operation to be complete. So each rank sends a last
/// packet to all, and reads until it has had theirs.
int MpiCluster::takeLeave() {
  Farewell own = {ownStatus, termination.roundsJoined()};
  for (int rank = 0; rank != ranks; ++rank)
    transport.send(rank, {Kind::Farewell}, std::as_bytes(std::span(&own, 1)));

  LamforkFiber owner = {&courier->heap, names::Nobody};
  while (!transport.completeSends(owner) || farewells.size() != size_t(ranks)) {
    std::optional<Packet> packet = transport.receive();
    if (!packet)
      std::this_thread::yield();
    else if (packet->header.kind == Kind::Farewell)
      noteFarewell(*packet);
    else
      discard(*packet);
  }

  // If several ranks end the job at once, a failure outweighs a success.
  int status = 0;
  uint32_t rounds = 0;
  for (auto [rank, farewell] : farewells) {
    status = std::max(status, farewell.status);
    rounds = std::max(rounds, farewell.rounds);
  }
  termination.completeRounds(rounds);
  transport.close();
  MPI_Finalize();
  return status;
}

int MpiCluster::finish() {
  std::lock_guard lock(gate);
  return takeLeave();
}

/// Runs on the monitor's thread, as MPI_Finalize must.
void MpiCluster::endEarly() {
  if (ownStatus == Farewell::NoStatus && io::claimOutput()) {
    std::ignore = io::flushOutput();
    runtime->observers.finish();
  } else {
    // A thread of this rank is ending the job too.
    while (ownStatus == Farewell::NoStatus)
      std::this_thread::yield();
  }
  gate.lock();
  exitProcess(takeLeave());
}

void MpiCluster::abort(int status) {
  // It failed in the middle of an exchange, which can never be completed.
  if (Gate::isHeldByThisThread()) {
    MPI_Abort(MPI_COMM_WORLD, status);
    // The standard does not promise that it ends this process.
    _exit(status);
  }
  ownStatus = status;
  isEndingEarly = true;
  if (std::this_thread::get_id() == monitorThread)
    endEarly();
  runtime->monitor.wake();
  while (true)
    pause();
}
