// Runs a call, passes its values, and turns its failure into a message.

#include "Host/Library/Session.h"
#include "Context/Escape.h"
#include "Context/WorkerStack.h"
#include "Core/Scheduler/Worker.h"
#include "Core/ThreadScope.h"
#include "Support/Failure.h"

#include <cstdlib>
#include <cstring>

using namespace lamfork;
using namespace lamfork::runtime;

void Session::start() {
  static constexpr const char *locations[] = {"caller"};
  Settings settings = Settings::fromEnvironment();
  settings.isLibrary = true;
  // These would write the same file for every call.
  settings.traceFile = settings.eventsFile = "";
  if (chosenWorkers != 0)
    settings.workers = chosenWorkers;
  pages.setBudget(settings.memoryBytes);
  runtime = std::make_unique<Runtime>(
      Program{locations, nullptr, nullptr, nullptr, {}}, settings);
}

bool Session::call(LamforkEntry entry, std::span<LamforkTransfer> values) {
  ThreadScope scope(*this);
  transfers = values;
  if (runtime || attempt([&] { start(); }))
    runtime->call(entry);
  if (!hasFailed)
    return true;
  // The thread that failed may still be using `runtime`.
  if (runtime)
    runtime->joinThreads();
  for (LamforkTransfer &transfer : transfers)
    if (transfer.isAllocated)
      std::free(transfer.data);
  return false;
}

void Session::retire() {
  // The workers' heaps belong to this space.
  ThreadScope scope(*this);
  runtime.reset();
}

bool Session::forgetConstants() {
  ThreadScope scope(*this);
  LamforkHeap heap = {};
  LamforkFiber owner = {&heap, names::Nobody};
  return attempt([&] { lamfork_fini(&owner); });
}

void Session::fail(std::string_view place, std::string_view text) {
  Mutex::unlockAll();
  if (!hasFailed.exchange(true)) {
    message = joinMessage(place, text);
    if (runtime)
      runtime->scheduler.stop();
  }
  escape();
}

Message runtime::joinMessage(std::string_view first, std::string_view second) {
  // Not `new`, whose failure would come back here.
  Message message(
      static_cast<char *>(std::malloc(first.size() + second.size() + 1)));
  if (char *end = message.get())
    *std::ranges::copy(second, std::ranges::copy(first, end).out).out = '\0';
  return message;
}

void runtime::endWithError(std::string_view place, std::string_view message) {
  Session::current().fail(place, message);
}

void runtime::failToWrite(const char *stream, int error) {
  failProgram("cannot write to standard %s: %s", stream, std::strerror(error));
}

void lamfork_exit_program(LamforkFiber *, int64_t status) {
  fail(nullptr, "exit(%ld) was called", status);
}

void lamfork_take_argument(LamforkFiber *, int64_t index,
                           LamforkSlice *elements) {
  static LamforkBuffer borrowed = {{INT32_MIN, byteBufferLayout, 0}, {}, {}};
  // C functions that the call reaches get no null pointer.
  alignas(std::max_align_t) static char nothing;
  const LamforkTransfer &transfer = Session::current().transfers[index];
  *elements = {&borrowed,
               transfer.data ? static_cast<char *>(transfer.data) : &nothing,
               transfer.length};
}

void lamfork_give_result(LamforkFiber *, int64_t index, const void *elements,
                         int64_t length) {
  LamforkTransfer &transfer = Session::current().transfers[index];
  size_t bytes = length * transfer.elementBytes;
  if (transfer.isAllocated) {
    onWorkerStack([&] {
      transfer.data = std::malloc(bytes + 1);
      if (transfer.data && bytes >= 4 * MiB)
        preferHugePages(transfer.data, bytes);
    });
    if (!transfer.data)
      lamfork_out_of_memory(nullptr, nullptr);
    static_cast<char *>(transfer.data)[bytes] = '\0';
  }
  transfer.length = length;
  if (bytes != 0)
    std::memcpy(transfer.data, elements, bytes);
}
