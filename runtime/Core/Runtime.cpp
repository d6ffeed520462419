// The course of a run: the constants, the locations, and the reports.

#include "Core/Runtime.h"
#include "Context/WorkerStack.h"
#include "Core/Cluster.h"
#include "Core/Messages/Contacts.h"
#include "Core/Scheduler/Worker.h"
#include "Heap/Copies.h"
#include "Heap/Space.h"
#include "Support/Failure.h"
#include "lamfork/Runtime/Heap.h"
#include "lamfork/Runtime/SystemIO.h"

#include <cerrno>

using namespace lamfork::runtime;

static Runtime *theRuntime = nullptr;

Runtime *Runtime::get() { return theRuntime; }

Runtime::Runtime(const Program &program, const Settings &settings,
                 Cluster *cluster)
    : program(program), settings(settings), locations(program.locations),
      cluster(cluster), space(Space::current()), observers(*this),
      isObserved(!observers.isEmpty()),
      avoidsFastPaths(isObserved || settings.chaosSeed || settings.isLibrary),
      window(settings.chaosSeed ? 1 : Channel::ScalarWindow),
      longestQueue(std::min<int64_t>(1024, settings.maxThreads / 4)),
      fibers(arena, locations.size(), rank()),
      threadLimit(settings.maxThreads, settings.workers),
      stackSupply(arena, settings), monitor(*this), scheduler(*this) {
  if (settings.stats && !settings.isLibrary)
    recordCopies();
  if (!settings.isLibrary)
    theRuntime = this;
}

void Runtime::joinThreads() {
  scheduler.stop();
  // The monitor first, as it makes spares.
  monitor.join();
  for (const auto &worker : scheduler.workers())
    worker->interrupt();
  for (const auto &worker : scheduler.workers())
    worker->join();
}

Runtime::~Runtime() {
  joinThreads();
  freeRemains();
  if (theRuntime == this)
    theRuntime = nullptr;
}

/// Frees what is not in the arena. After a failure, fibers are in any state.
void Runtime::freeRemains() {
  StackPool &stacks = scheduler.workers().front()->stacks;
  fibers.forEach([&](Fiber &fiber) {
    if (fiber.stack)
      stacks.give(*fiber.stack);
    fiber.freeEnvironment();
    delete fiber.contacts;
    fiber.fromParent.recycle();
    fiber.toParent.recycle();
  });
  for (Link *batch = lastLinkBatch; batch; batch = batch->earlierBatch)
    for (Link &link : std::span(batch, Link::BatchSize))
      link.recycle();
}

int Runtime::rank() const { return cluster ? cluster->rank() : 0; }

const char *Runtime::locationName(LamforkName name) const {
  // Every location has the constants, so their errors go to the first.
  size_t index = name == names::Nobody || names::isFounder(name) ? 0 : name - 1;
  return index < locations.size() ? locations[index] : "thread";
}

Fiber &Runtime::prepareFounder(LamforkEntry entry) {
  Fiber &fiber = *fibers.slotOf(names::Nobody);
  fiber.rename(names::founder(rank()));
  fiber.prepare(entry, /*environmentWords=*/0, nullptr, /*rootIndex=*/0);
  // Every rank evaluates the constants for itself.
  fiber.isPinned = true;
  return fiber;
}

/// Returns when `entry`, and all that it starts, can run no further.
void Runtime::runAsFounder(LamforkEntry entry) {
  scheduler.backlog.push(prepareFounder(entry));
  monitor.watch();
}

void Runtime::call(LamforkEntry entry) {
  scheduler.workers().front()->serveCall(prepareFounder(entry));
}

void Runtime::launchLocations() {
  auto entry = [](LamforkFiber *fiber, const int64_t *) {
    theRuntime->program.main(fiber, fiber->self - 1);
  };
  for (size_t index = 0; index != locations.size(); ++index) {
    Fiber &fiber = *fibers.slotOf(index + 1);
    if (cluster && cluster->homeOf(fiber.self) != rank())
      continue;
    fiber.prepare(entry, /*environmentWords=*/0, nullptr, index);
    scheduler.backlog.push(fiber);
  }
  if (cluster)
    cluster->open();
}

void Runtime::run() {
  runAsFounder([](LamforkFiber *fiber, const int64_t *) {
    theRuntime->program.init(fiber);
    onWorkerStack([] { theRuntime->launchLocations(); });
  });
  checkForDeadlock();

  // Releasing the constants matters only to those who look for leaks.
  if (settings.stats || SanitizerStackBytes != 0)
    runAsFounder([](LamforkFiber *fiber, const int64_t *) {
      theRuntime->program.fini(fiber);
    });
  if (std::error_code error = lamfork::io::flushOutput())
    failToWrite("output", error.value());
  // A write of C code has failed, and dropped what was in the buffer.
  if (std::ferror(stdout))
    failToWrite("output", EIO);
  reportStats(/*hasEnded=*/true);
  if (!observers.finish())
    lamfork_exit_program(nullptr, FailureStatus);
}

/// Says which thread this is, as far as its record still tells.
static std::string describe(const Runtime &runtime, LamforkName name) {
  if (!names::isThread(name) || names::isFounder(name))
    return runtime.locationName(name);
  Fiber *record = runtime.fibers.slotOf(name);
  if (!record || record->self != name)
    return "a thread";
  std::string text = "thread " + std::to_string(names::slotOf(name));
  if (const LamforkSite *site = record->site)
    text += std::string(" (forked at ") + site->file + ":" +
            std::to_string(site->line) + ":" + std::to_string(site->column) +
            ")";
  return text;
}

/// Nothing can run, so a fiber that has not ended waits for good.
void Runtime::checkForDeadlock() const {
  constexpr uint64_t mostLines = 20;
  std::string report;
  uint64_t waiting = 0;
  fibers.forEach([&](Fiber &fiber) {
    bool isSending = fiber.activity == Fiber::Activity::Sending;
    if (!isSending && fiber.activity != Fiber::Activity::Receiving)
      return;
    if (++waiting <= mostLines)
      report += "\n  " + describe(*this, fiber.self) + " waits to " +
                (isSending ? "send to " : "receive from ") +
                describe(*this, fiber.awaited);
  });
  if (waiting > mostLines)
    report += "\n  and " + std::to_string(waiting - mostLines) + " more";
  if (waiting != 0)
    failProgram("deadlock: every location is blocked%s", report.c_str());
}

Stats Runtime::stats() const {
  Stats stats;
  for (const auto &worker : scheduler.workers()) {
    stats.threads += worker->forks.get();
    stats.steals += worker->steals.get();
    stats.switches += worker->switches.get();
    stats.spares += worker->isSpare();
  }
  fibers.forEach([&](Fiber &fiber) { stats.messages += fiber.messages.get(); });
  return stats;
}

void Runtime::reportStats(bool hasEnded) const {
  if (!settings.stats)
    return;
  std::string report;
  auto add = [&](const char *name, auto value) {
    report += std::string(name) + ": " + std::to_string(value) + "\n";
  };
  Stats figures = stats();
  if (cluster)
    add("rank", rank());
  add("workers", settings.workers);
  add("spares", figures.spares);
  add("threads", figures.threads);
  if (cluster)
    add("moved", cluster->movedThreads());
  add("messages", figures.messages);
  if (cluster)
    add("crossed", cluster->crossedMessages());
  add("steals", figures.steals);
  add("switches", figures.switches);
  if (hasEnded)
    add("leaked", lamfork_live_objects());
  std::ignore = lamfork::io::writeError(report + reportCopies(), {});
}
