// Opens links, introduces them to their receivers, and drops those whose other
// end has gone.

#include "Core/Messages/Contacts.h"
#include "Context/WorkerStack.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"
#include "Support/Failure.h"

using namespace lamfork::runtime;

static Link &allocateLink(Worker &worker) {
  if (Link *link = worker.links.take())
    return *link;
  char *memory = worker.runtime.arena.allocate(Link::BatchSize * sizeof(Link));
  if (!memory)
    lamfork_out_of_memory(nullptr, nullptr);
  for (unsigned i = 0; i != Link::BatchSize; ++i)
    worker.links.give(*new (memory + i * sizeof(Link)) Link);
  auto *batch = reinterpret_cast<Link *>(memory);
  batch->earlierBatch =
      worker.runtime.lastLinkBatch.exchange(batch, std::memory_order_relaxed);
  return *worker.links.take();
}

Link &Link::open(Worker &worker, LamforkName sender, Fiber &receiver) {
  Link &link = allocateLink(worker);
  link.sender = sender;
  link.ends.store(2, std::memory_order_relaxed);

  // The release publishes the link to acceptIntroductions. The receiver takes
  // the whole stack at once, so a reused address does no harm.
  link.nextIntroduction =
      receiver.introductions.load(std::memory_order_relaxed);
  while (!receiver.introductions.compare_exchange_weak(
      link.nextIntroduction, &link, std::memory_order_release,
      std::memory_order_relaxed)) {
  }
  // Whoever sees the new count sees the link. The fence pairs with that of a
  // receiver that parks.
  receiver.introductionCount.fetch_add(1, std::memory_order_release);
  std::atomic_thread_fence(std::memory_order_seq_cst);
  worker.ready(receiver.waitingForIntroduction.take());
  return link;
}

void Link::release(Worker &worker) {
  // Each end releases its use of the link to whichever recycles it.
  if (ends.fetch_sub(1, std::memory_order_acq_rel) != 1)
    return;
  reset();
  worker.links.give(*this);
}

void Contacts::Table::add(Worker &worker, LamforkName peer, Link &link) {
  // Sweeping each time the table has doubled costs a constant for each link,
  // and keeps a server of countless short-lived threads small.
  if (links.size() >= nextSweep) {
    std::erase_if(links, [&](const auto &entry) {
      bool isDone = entry.second->isAbandoned() && entry.second->isDrained();
      if (isDone)
        entry.second->release(worker);
      return isDone;
    });
    nextSweep = std::max(2 * links.size(), FirstSweep);
  }
  links.emplace(peer, &link);
}

void Contacts::Table::releaseAll(Worker &worker) {
  for (auto [peer, link] : links)
    link->release(worker);
}

Contacts &Contacts::of(Fiber &fiber) {
  if (!fiber.contacts)
    onWorkerStack([&] { fiber.contacts = new Contacts; });
  return *fiber.contacts;
}

void Contacts::release(Fiber &fiber) {
  std::unique_ptr<Contacts> contacts(std::exchange(fiber.contacts, nullptr));
  if (!contacts)
    return;
  contacts->outbound.releaseAll(*fiber.worker);
  contacts->inbound.releaseAll(*fiber.worker);
}

Channel &Contacts::open(Fiber &fiber, LamforkName receiver, Fiber *record) {
  Table &table = of(fiber).outbound;
  Link *link = nullptr;
  Worker &worker = *fiber.worker;
  if (!record || record->name() != receiver)
    fail(nullptr, "sent a message to a location that does not exist");
  onWorkerStack([&] {
    link = &Link::open(worker, fiber.self, *record);
    table.add(worker, receiver, *link);
  });
  return *link;
}

void Contacts::acceptIntroductions(Fiber &fiber) {
  onWorkerStack([&] {
    Link *link =
        fiber.introductions.exchange(nullptr, std::memory_order_acquire);
    for (; link; link = link->nextIntroduction)
      fiber.contacts->inbound.add(*fiber.worker, link->sender, *link);
  });
}

Channel &Contacts::inboundFrom(Fiber &fiber, LamforkName sender) {
  Table &table = of(fiber).inbound;
  while (true) {
    if (Link *link = table.find(sender))
      return *link;
    uint64_t count = fiber.introductionCount.load(std::memory_order_acquire);
    if (fiber.introductions.load(std::memory_order_relaxed)) {
      acceptIntroductions(fiber);
      continue;
    }
    fiber.await(Fiber::Activity::Receiving, sender);
    WaitSlot &slot = fiber.waitingForIntroduction;
    fiber.worker->park(slot, fiber.introductionCount, count, slot);
  }
}
