// Opens the observers' files and passes events on to them.

#include "Core/Observers/Observers.h"
#include "Context/WorkerStack.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"
#include "Support/Failure.h"

#include <cerrno>
#include <cstring>

using namespace lamfork::runtime;

/// Each rank but the first adds its number to the path.
static FILE *openOutput(const Runtime &runtime, const char *variable,
                        std::string path) {
  if (runtime.rank() != 0)
    path += "." + std::to_string(runtime.rank());
  FILE *file = std::fopen(path.c_str(), "we");
  if (!file)
    failProgram("%s: cannot write `%s`: %s", variable, path.c_str(),
                std::strerror(errno));
  return file;
}

Observers::Observers(const Runtime &runtime) {
  auto add = [&](const char *variable, const std::string &path, auto create) {
    if (path.empty())
      return;
    FILE *file = openOutput(runtime, variable, path);
    outputs.push_back({variable, file, create(file)});
  };
  add("LAMFORK_TRACE", runtime.settings.traceFile,
      [&](FILE *file) { return createChromeTrace(file, runtime); });
  add("LAMFORK_EVENTS", runtime.settings.eventsFile, createEventLog);
}

void Observers::record(const Event &event) {
  if (isEmpty())
    return;
  onWorkerStack([&] {
    std::lock_guard lock(mutex);
    if (hasFinished)
      return;
    for (Output &output : outputs)
      output.observer->record(event);
  });
}

void Observers::note(Event::Kind kind, const Fiber &fiber, LamforkName peer) {
  record({kind, fiber.worker->index, fiber.self, peer});
}

void Observers::noteSwitch(unsigned worker, const Fiber *from,
                           const Fiber *to) {
  if (from)
    record({Event::Kind::Suspend, worker, from->self, names::Nobody});
  if (to)
    record({Event::Kind::Resume, worker, to->self, names::Nobody});
}

bool Observers::finish() {
  std::lock_guard lock(mutex);
  if (std::exchange(hasFinished, true))
    return true;
  bool succeeded = true;
  for (Output &output : outputs) {
    output.observer->finish();
    bool hadError = std::ferror(output.file);
    if (std::fclose(output.file) == 0 && !hadError)
      continue;
    std::fprintf(stderr, "%s: runtime error: %s: cannot write the file: %s\n",
                 program_invocation_short_name, output.variable,
                 std::strerror(errno));
    succeeded = false;
  }
  return succeeded;
}
