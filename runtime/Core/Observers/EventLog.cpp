// The log of each location's messages and forks, which tests compare with the
// interpreter's.

#include "Core/Observers/Observers.h"

#include <cinttypes>

using namespace lamfork::runtime;

namespace {
class EventLog final : public Observer {
public:
  explicit EventLog(FILE *file) : file(file) {}

  void record(const Event &event) override {
    if (const char *verb = verbOf(event.kind))
      std::fprintf(file, "%" PRId64 " %s %" PRId64 "\n", event.location, verb,
                   event.peer);
  }

private:
  static const char *verbOf(Event::Kind kind) {
    switch (kind) {
    case Event::Kind::Send:
      return "send";
    case Event::Kind::Receive:
      return "recv";
    case Event::Kind::Fork:
      return "fork";
    default:
      return nullptr;
    }
  }

  FILE *file;
};
} // namespace

std::unique_ptr<Observer> lamfork::runtime::createEventLog(FILE *file) {
  return std::make_unique<EventLog>(file);
}
