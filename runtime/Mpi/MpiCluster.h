// Runs one program on the ranks of an MPI job.
//
// Every name tells its *home* rank: where the location was placed, or else
// where it was forked. Messages go to the receiver's home, which forwards them
// if an idle rank has taken the thread; one that has moved writes directly to
// its parent. So each pair of locations has one route, and keeps its order.
//
// On arrival a *stand-in*, a fiber record that never runs, makes the sender's
// part of an ordinary send. Receivers cannot tell a remote sender from another.
//
// Idle workers and the monitor poll. One mutex guards MPI and all state here.

#ifndef LAMFORK_RUNTIME_MPI_MPICLUSTER_H
#define LAMFORK_RUNTIME_MPI_MPICLUSTER_H

#include "Core/Cluster.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"
#include "Mpi/PlacedNames.h"
#include "Mpi/Termination.h"
#include "Mpi/Transport.h"
#include "Mpi/Travel.h"

#include <map>
#include <set>
#include <unordered_map>

namespace lamfork::runtime {

class MpiCluster final : public Cluster {
public:
  /// The thread that initialised MPI must make it, and be the monitor. Nobody
  /// else may use `communicator`.
  MpiCluster(MPI_Comm communicator, int rank, int rankCount,
             std::vector<int> placement, bool moveAll);

  void attach(Runtime &runtime);

  /// Takes leave of the other ranks and of MPI, and returns the job's status.
  int finish();

  int rank() const override { return ownRank; }
  int rankCount() const override { return ranks; }
  int homeOf(LamforkName name) const override;
  int hungryRanks() const override {
    return hungryCount.load(std::memory_order_relaxed);
  }
  uint64_t movedThreads() const override { return movedCount; }
  uint64_t crossedMessages() const override { return crossedCount.get(); }

  bool send(Fiber &sender, LamforkName to, const int64_t *words,
            const LamforkLayout *layout) override;
  bool noteFork(Fiber &parent, Fiber &child, const LamforkLayout *environment,
                bool mayMove) override;
  size_t placeGroup(std::span<LamforkName> members,
                    const LamforkSite *site) override;
  LamforkName placePooled(const LamforkSite *site) override;
  void spread(Fiber &parent, std::span<const LamforkName> threads,
              const Task &task) override;
  Fiber &findPlaced(Worker &worker, LamforkName name) override;
  void noteStart(Fiber &fiber) override;
  void noteEnd(Fiber &fiber) override;
  void pollWhileIdle(Worker &worker) override;
  void pollFromMonitor() override;
  Clock::duration pollInterval() const override;
  void open() override;
  bool agreesToEnd() override;
  [[noreturn]] void abort(int status) override;

private:
  using Pair = std::pair<LamforkName, LamforkName>;

  /// The mutex, with what polling and failing need to know of it.
  class Gate {
  public:
    void lock();
    /// Fails too if somebody waits for the lock, so that pollers give way.
    bool tryLock();
    void unlock();
    static bool isHeldByThisThread();

  private:
    std::mutex mutex;
    std::atomic<int> waiters = 0;
  };

  struct StandIn {
    /// The sender's own record if it moved away from here, or else `owned`.
    Fiber *fiber = nullptr;
    std::unique_ptr<Fiber> owned;
    /// The ranks to which its messages were forwarded.
    std::set<int> forwardedTo;
    /// Its bytes since a receiver had last read all.
    size_t unreadBytes = 0;
  };

  /// A channel whose remote sender has been told to wait.
  struct Backup {
    const Channel *channel;
    int origin;
  };

  /// Calls `body` on the worker's stack, with the mutex.
  template <typename Body>
  void locked(Body body) {
    onWorkerStack([&] {
      std::lock_guard lock(gate);
      body();
    });
  }

  // Routing.cpp: messages on their way out.
  int settleOrFollow(Fiber &record);
  bool sendEarly(Fiber &sender, Fiber &child, const int64_t *words,
                 const LamforkLayout *layout);
  void sendToRank(Fiber &sender, int rank, LamforkName to, const int64_t *words,
                  const LamforkLayout *layout);
  void sendMessage(LamforkFiber &owner, int rank, const PacketHeader &header,
                   const int64_t *words);
  void announceEnd(LamforkName name, const std::set<int> &told);

  // Delivery.cpp: messages that arrive.
  StandIn &standInFor(const Packet &packet);
  void deliver(Worker &worker, const Packet &packet);
  void noteRemoteEnd(Worker &worker, const Packet &packet);
  void resumeSender(Worker &worker, Pair pair);
  void resumeCaughtUpSenders(LamforkName ended = names::Invalid);

  // Migration.cpp: threads that move.
  int takeTurn();
  void askForThreads();
  void feedHungryRanks();
  Fiber *takeMovableThread();
  void move(LamforkFiber &owner, Fiber &thread, int rank);
  void sendThreads(LamforkFiber &owner, int rank, LamforkName parent,
                   LamforkName first, const ThreadStart &start,
                   const int64_t *environment, const LamforkLayout *layout);
  Fiber &recordFor(Worker &worker, LamforkName name, const LamforkSite *site);
  void welcome(Worker &worker, Packet &packet);

  // MpiCluster.cpp: polling, and the end.
  bool poll(Worker &worker, int mostPackets);
  bool pollAsMonitor();
  void handle(Worker &worker, Packet &packet);
  void noteFarewell(Packet &packet);
  void discard(Packet &packet);
  int takeLeave();
  [[noreturn]] void endEarly();

  const int ownRank;
  const int ranks;
  const std::vector<int> placement;
  const bool moveAll;
  const std::thread::id monitorThread = std::this_thread::get_id();
  Runtime *runtime = nullptr;
  /// Lends the monitor a heap and pools. It never runs a fiber.
  std::unique_ptr<Worker> courier;

  Gate gate;
  bool isOpen = false;
  Transport transport;
  std::vector<int64_t> scratch;

  /// For each location of this rank that has any, the ranks that it sent to.
  std::unordered_map<LamforkName, std::set<int>> ties;
  /// Paused senders of this rank and their receivers, with the fiber once it
  /// waits.
  std::map<Pair, Fiber *> pausedSenders;
  /// By the rank that its packets come from and by name.
  std::map<std::pair<int, LamforkName>, StandIn> standIns;
  std::map<Pair, Backup> backups;
  /// The threads that have moved here, and away from here.
  std::unordered_map<LamforkName, Fiber *> immigrants;
  std::unordered_map<LamforkName, Fiber *> emigrants;
  std::atomic<uint64_t> movedCount = 0;
  Counter crossedCount;

  PlacedNames placedNames;
  /// The live threads that were forked here, could move and have not. A hint.
  std::atomic<int64_t> ownThreadCount = 0;
  /// The live threads of pools that this rank has dealt to each other one.
  std::map<int, std::set<LamforkName>> dealt;
  Clock::time_point nextDeal = Clock::time_point::min();
  int lastTurn = 0;

  std::deque<int> hungry;
  /// The ranks that may be asked for threads, and have not been.
  std::set<int> unasked;
  /// The size of `hungry` and the number of offered threads, as hints.
  std::atomic<int> hungryCount = 0;
  std::atomic<int64_t> offerCount = 0;

  /// The monitor's: the traffic that it last saw, and when that changed.
  uint64_t lastTraffic = 0;
  Clock::time_point lastActivity = Clock::now();

  Termination termination;
  std::map<int, Farewell> farewells;
  std::atomic<int> ownStatus = Farewell::NoStatus;
  std::atomic<bool> isEndingEarly = false;
};

/// Pushes a message whatever the window. Its back-pressure is somebody else's.
void pushUnbounded(Channel &channel, const int64_t *words,
                   const LamforkLayout *layout);

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_MPI_MPICLUSTER_H
