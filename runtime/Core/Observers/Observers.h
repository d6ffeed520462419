// Those who record a run: the Chrome trace and the event log.

#ifndef LAMFORK_RUNTIME_CORE_OBSERVERS_OBSERVERS_H
#define LAMFORK_RUNTIME_CORE_OBSERVERS_OBSERVERS_H

#include "lamfork/Runtime/Api.h"

#include <cstdio>
#include <memory>
#include <mutex>
#include <vector>

namespace lamfork::runtime {

struct Fiber;
struct Runtime;

struct Event {
  enum class Kind : uint8_t { Resume, Suspend, Send, Receive, Fork };

  Kind kind;
  unsigned worker;
  LamforkName location;
  /// The other end of a message, or the child.
  LamforkName peer;
};

class Observer {
public:
  virtual ~Observer() = default;

  /// Calls never overlap, and come in an order that the run allows.
  virtual void record(const Event &event) = 0;
  /// Writes what is left, as the program ends.
  virtual void finish() {}
};

/// LAMFORK_TRACE: a track for each worker, and an arrow for each message.
std::unique_ptr<Observer> createChromeTrace(FILE *file, const Runtime &runtime);

/// LAMFORK_EVENTS: a line `LOCATION send|recv|fork PEER` for each such event.
std::unique_ptr<Observer> createEventLog(FILE *file);

/// The observers that the settings ask for.
class Observers {
public:
  explicit Observers(const Runtime &runtime);

  bool isEmpty() const { return outputs.empty(); }

  /// These work on any stack.
  void note(Event::Kind kind, const Fiber &fiber, LamforkName peer);
  void noteSwitch(unsigned worker, const Fiber *from, const Fiber *to);

  /// Completes the files, and ignores later events. Says whether all of them
  /// could be written; if not, it has reported that.
  bool finish();

private:
  struct Output {
    const char *variable;
    FILE *file;
    std::unique_ptr<Observer> observer;
  };

  void record(const Event &event);

  /// Recursive, as running out of memory while recording leads to `finish`.
  std::recursive_mutex mutex;
  std::vector<Output> outputs;
  bool hasFinished = false;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_OBSERVERS_OBSERVERS_H
