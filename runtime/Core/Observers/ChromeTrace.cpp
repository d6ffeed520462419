// Writes a run in the Trace Event Format, which Perfetto opens.

#include "Core/Observers/Observers.h"
#include "Core/Runtime.h"

#include <deque>
#include <map>

using namespace lamfork::runtime;

namespace {
class ChromeTrace final : public Observer {
public:
  ChromeTrace(FILE *file, const Runtime &runtime)
      : file(file), runtime(runtime) {
    std::fprintf(file,
                 R"([{"ph":"M","pid":%d,"name":"process_name",)"
                 R"("args":{"name":"lamfork"}})",
                 runtime.rank());
  }

  void record(const Event &event) override;
  void finish() override {
    if (written < MostEvents)
      endSlices();
    std::fputs("]\n", file);
  }

private:
  /// About 100 MB, which is as much as the viewers take with ease.
  static constexpr uint64_t MostEvents = 1'000'000;

  void write(char phase, unsigned worker, const std::string &name,
             const std::string &otherFields = "");
  std::string label(LamforkName location);
  void nameTracksUpTo(unsigned worker);
  void startArrow(const Event &event, const char *name, LamforkName from);
  void endArrow(const Event &event, const char *name, LamforkName from);
  void endSlices();

  FILE *file;
  const Runtime &runtime;
  Clock::time_point start = Clock::now();
  uint64_t written = 0;
  /// For each worker, whether a fiber runs on it.
  std::vector<bool> hasOpenSlice;
  /// Threads are numbered in the order in which they appear.
  std::map<LamforkName, size_t> threadNumbers;
  /// The arrows that have yet to arrive, by their two ends. A fork's comes from
  /// nobody, so that it is not taken for a message.
  std::map<std::pair<LamforkName, LamforkName>, std::deque<uint64_t>> arrows;
};
} // namespace

/// Names are ASCII identifiers, so nothing needs escaping.
void ChromeTrace::write(char phase, unsigned worker, const std::string &name,
                        const std::string &otherFields) {
  std::chrono::duration<double, std::micro> time = Clock::now() - start;
  std::fprintf(file,
               ",\n"
               R"({"ph":"%c","pid":%d,"tid":%u,"ts":%.3f,"name":"%s"%s})",
               phase, runtime.rank(), worker + 1, time.count(), name.c_str(),
               otherFields.c_str());
  ++written;
}

std::string ChromeTrace::label(LamforkName location) {
  if (names::isFounder(location))
    return "constants";
  if (!names::isThread(location))
    return runtime.locationName(location);
  auto entry = threadNumbers.try_emplace(location, threadNumbers.size() + 1);
  return "thread " + std::to_string(entry.first->second);
}

void ChromeTrace::nameTracksUpTo(unsigned worker) {
  while (hasOpenSlice.size() <= worker) {
    size_t track = hasOpenSlice.size();
    std::string role = track < runtime.settings.workers ? "worker " : "spare ";
    write('M', track, "thread_name",
          R"(,"args":{"name":")" + role + std::to_string(track) + R"("})");
    hasOpenSlice.push_back(false);
  }
}

static std::string arrowFields(uint64_t id) {
  return R"(,"cat":"arrow","bp":"e","id":)" + std::to_string(id);
}

void ChromeTrace::startArrow(const Event &event, const char *name,
                             LamforkName from) {
  arrows[{from, event.peer}].push_back(written);
  write('s', event.worker, name, arrowFields(written));
}

void ChromeTrace::endArrow(const Event &event, const char *name,
                           LamforkName from) {
  auto pending = arrows.find({from, event.location});
  if (pending == arrows.end())
    return;
  write('f', event.worker, name, arrowFields(pending->second.front()));
  pending->second.pop_front();
  if (pending->second.empty())
    arrows.erase(pending);
}

void ChromeTrace::endSlices() {
  for (size_t worker = 0; worker != hasOpenSlice.size(); ++worker)
    if (hasOpenSlice[worker])
      write('E', worker, "");
}

void ChromeTrace::record(const Event &event) {
  if (written >= MostEvents)
    return;
  nameTracksUpTo(event.worker);
  switch (event.kind) {
  case Event::Kind::Resume:
    write('B', event.worker, label(event.location));
    hasOpenSlice[event.worker] = true;
    endArrow(event, "fork", names::Nobody);
    break;
  case Event::Kind::Suspend:
    write('E', event.worker, label(event.location));
    hasOpenSlice[event.worker] = false;
    break;
  case Event::Kind::Send:
    startArrow(event, "message", event.location);
    break;
  case Event::Kind::Receive:
    endArrow(event, "message", event.peer);
    break;
  case Event::Kind::Fork:
    startArrow(event, "fork", names::Nobody);
    break;
  }
  if (written >= MostEvents) {
    write('i', event.worker, "the trace is cut here", R"(,"s":"g")");
    endSlices();
  }
}

std::unique_ptr<Observer>
lamfork::runtime::createChromeTrace(FILE *file, const Runtime &runtime) {
  return std::make_unique<ChromeTrace>(file, runtime);
}
