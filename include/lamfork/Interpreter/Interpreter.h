// The reference semantics: evaluates a choreography from top to bottom, without
// projecting it.

#ifndef LAMFORK_INTERPRETER_INTERPRETER_H
#define LAMFORK_INTERPRETER_INTERPRETER_H

#include "lamfork/Sema/Program.h"

namespace lamfork::interp {

/// A location of a run. Declared location number i is i + 1, threads follow in
/// the order of their forks, and 0 is nobody.
using LocationId = int64_t;
/// Distinct and ascending.
using Locations = SmallVector<LocationId, 4>;

/// One step of a run.
struct Event {
  enum class Kind : uint8_t {
    Compute, ///< `actors` evaluate the expression `text` to `value`.
    Print,   ///< The actor writes the line `value`.
    Send,    ///< The actor sends `value` to `peers`.
    Select,  ///< The actor tells `peers` the label `text`.
    Fork,    ///< The actor starts the peer, whose source name is `text`.
    End,     ///< The actor, a thread, ends.
    Control, ///< `actors` take a branch or enter a call together.
  };

  /// The most bytes of an expression or a value, except in a Print.
  static constexpr size_t TextLimit = 60;

  Kind kind;
  Locations actors;
  Locations peers;
  std::string text;
  std::string value;
};

/// Cuts `text` between two characters to `limit` bytes, the last being `...`.
std::string shorten(StringRef text, size_t limit);

class Observer {
public:
  virtual ~Observer() = default;
  /// Returning false ends the run, with status 0.
  virtual bool observe(Event event) = 0;
};

struct Options {
  ArrayRef<std::string> arguments;
  /// Whether `print` writes to standard output, besides being an event.
  bool prints = true;
  Observer *observer = nullptr;
};

/// Runs `main` and returns the program's exit status. A run-time error goes to
/// standard error. It must run within runOnLargeStack.
int interpret(const sema::Program &program, const SourceManager &sources,
              const Options &options);

} // namespace lamfork::interp

#endif // LAMFORK_INTERPRETER_INTERPRETER_H
