// What the runtime asks of the other processes of a job. Only a program that is
// built with --mpi has any.

#ifndef LAMFORK_RUNTIME_CORE_CLUSTER_H
#define LAMFORK_RUNTIME_CORE_CLUSTER_H

#include "Support/Machine.h"
#include "lamfork/Runtime/Api.h"

#include <span>

namespace lamfork::runtime {

struct Fiber;
struct Task;
class Worker;

/// No inlined fast path comes here, so other programs pay nothing for it.
class Cluster {
public:
  virtual ~Cluster() = default;

  virtual int rank() const = 0;
  virtual int rankCount() const = 0;
  /// The rank where the location runs, unless an idle rank has taken it.
  virtual int homeOf(LamforkName name) const = 0;

  /// The ranks that have asked this one for a thread. A hint.
  virtual int hungryRanks() const = 0;
  /// The threads that were forked here and started elsewhere.
  virtual uint64_t movedThreads() const = 0;
  /// The messages that this rank has sent or forwarded to another.
  virtual uint64_t crossedMessages() const = 0;

  //===--- Fibers call these, on their own stacks -------------------------===//

  /// Sends the message and returns true, unless it is to take the ordinary path
  /// within this rank. A null `layout` stands for one plain word.
  virtual bool send(Fiber &sender, LamforkName to, const int64_t *words,
                    const LamforkLayout *layout) = 0;

  /// Returns true if it has taken the child, which is then not to be queued.
  virtual bool noteFork(Fiber &parent, Fiber &child,
                        const LamforkLayout *environment, bool mayMove) = 0;

  /// Returns how many of a new group stay on this rank. They come first, and it
  /// fills in the names of the rest.
  virtual size_t placeGroup(std::span<LamforkName> members,
                            const LamforkSite *site) = 0;

  /// The name of a new thread of a pool, or Nobody if it is to stay.
  virtual LamforkName placePooled(const LamforkSite *site) = 0;

  /// Starts those that were placed on other ranks. Any that stay come first.
  virtual void spread(Fiber &parent, std::span<const LamforkName> threads,
                      const Task &task) = 0;

  /// The record of a thread that another rank has placed on this one.
  virtual Fiber &findPlaced(Worker &worker, LamforkName name) = 0;

  virtual void noteStart(Fiber &fiber) = 0;
  virtual void noteEnd(Fiber &fiber) = 0;

  //===--- OS threads call these, on their own stacks ---------------------===//

  /// Handles what has arrived, and asks other ranks for work.
  virtual void pollWhileIdle(Worker &worker) = 0;

  /// Handles what has arrived, even if all workers compute or sleep.
  virtual void pollFromMonitor() = 0;
  virtual Clock::duration pollInterval() const = 0;

  /// The constants are ready, so messages and threads may arrive from now on.
  virtual void open() = 0;

  /// The monitor calls this while nothing can run here. True if the cluster is
  /// not open, and once nothing can run on any rank or is in flight, which
  /// closes it.
  virtual bool agreesToEnd() = 0;

  /// Ends the whole job with `status`.
  [[noreturn]] virtual void abort(int status) = 0;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_CLUSTER_H
