// A location's links, by the name of the other end.

#ifndef LAMFORK_RUNTIME_CORE_MESSAGES_CONTACTS_H
#define LAMFORK_RUNTIME_CORE_MESSAGES_CONTACTS_H

#include "Core/Messages/Link.h"
#include "Core/Scheduler/Fiber.h"

#include <unordered_map>

namespace lamfork::runtime {

/// Only its own location uses it, so it needs no lock.
class Contacts {
public:
  /// The link from `fiber` to `receiver`, if it has been opened.
  static Channel *findOutbound(Fiber &fiber, LamforkName receiver) {
    return fiber.contacts ? fiber.contacts->outbound.find(receiver) : nullptr;
  }

  /// Opens it. `record` is where the receiver should be.
  static Channel &open(Fiber &fiber, LamforkName receiver, Fiber *record);

  /// The link from `sender` to `fiber`. Waits until the sender has opened it.
  static Channel &inboundFrom(Fiber &fiber, LamforkName sender);

  /// Lets go of all links of a fiber that ends. Needs the worker's stack.
  static void release(Fiber &fiber);

private:
  class Table {
  public:
    Link *find(LamforkName peer) const {
      auto entry = links.find(peer);
      return entry == links.end() ? nullptr : entry->second;
    }
    void add(Worker &worker, LamforkName peer, Link &link);
    void releaseAll(Worker &worker);

  private:
    static constexpr size_t FirstSweep = 16;

    std::unordered_map<LamforkName, Link *> links;
    size_t nextSweep = FirstSweep;
  };

  static Contacts &of(Fiber &fiber);
  static void acceptIntroductions(Fiber &fiber);

  Table outbound;
  Table inbound;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_MESSAGES_CONTACTS_H
