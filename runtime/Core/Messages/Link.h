// A channel between two locations that are not parent and child.

#ifndef LAMFORK_RUNTIME_CORE_MESSAGES_LINK_H
#define LAMFORK_RUNTIME_CORE_MESSAGES_LINK_H

#include "Core/Messages/Channel.h"
#include "Support/Pool.h"
#include "lamfork/Runtime/Api.h"

namespace lamfork::runtime {

class Worker;

/// The sender opens it, and the end that lets go last recycles it.
struct Link : Channel, Pooled {
  static constexpr unsigned BatchSize = 16;

  /// Opens a link and introduces it to `receiver`. Needs the worker's stack.
  static Link &open(Worker &worker, LamforkName sender, Fiber &receiver);

  /// Lets go of one end.
  void release(Worker &worker);

  /// The acquire pairs with `release`: the other end's last push or pop is
  /// visible.
  bool isAbandoned() const { return ends.load(std::memory_order_acquire) == 1; }

  LamforkName sender = 0;
  Link *nextIntroduction = nullptr;
  std::atomic<int> ends = 0;
  /// In the first of a batch, the batch that was made before it.
  Link *earlierBatch = nullptr;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_MESSAGES_LINK_H
