// What the runtime asks of the other processes of a job. Only a program that is
// built with --mpi has any.

#ifndef LAMFORK_RUNTIME_CORE_CLUSTER_H
#define LAMFORK_RUNTIME_CORE_CLUSTER_H

#include "Support/Machine.h"
#include "lamfork/Runtime/Api.h"

#include <span>

namespace lamfork::runtime {

struct Fiber;
class Worker;

/// No inlined fast path comes here, so other programs pay nothing for it.
class Cluster {
public:
  virtual ~Cluster() = default;

  virtual int rank() const = 0;
  virtual int rankCount() const = 0;
  /// Whether this rank runs the declared location.
  virtual bool hosts(LamforkName location) const = 0;

  /// The ranks that have asked this one for a thread. A hint.
  virtual int hungryRanks() const = 0;
  /// The threads that were forked here and started elsewhere.
  virtual uint64_t movedThreads() const = 0;

  //===--- Fibers call these, on their own stacks -------------------------===//

  /// Sends the message and returns true, unless it is to take the ordinary path
  /// within this rank. A null `layout` stands for one plain word.
  virtual bool send(Fiber &sender, LamforkName to, const int64_t *words,
                    const LamforkLayout *layout) = 0;

  /// Returns true if it has taken the child, which is then not to be queued.
  virtual bool noteFork(Fiber &parent, Fiber &child,
                        const LamforkLayout *environment, bool mayMove) = 0;

  /// Starts some of a group's prepared members on other ranks, with copies of
  /// the environment, and returns those that stay.
  virtual std::span<const LamforkName>
  spreadGroup(Fiber &parent, std::span<const LamforkName> members,
              const int64_t *environment, const LamforkLayout &layout,
              bool mayMove) = 0;

  /// The record of `name`, if it moved here together with `sender`.
  virtual Fiber *findNeighbour(const Fiber &sender, LamforkName name) const = 0;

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
