// The events of an interpreted run, as a list or as a sequence diagram.

#ifndef LAMFORK_TRACE_TRACE_H
#define LAMFORK_TRACE_TRACE_H

#include "lamfork/Interpreter/Interpreter.h"
#include "llvm/Support/raw_ostream.h"

#include <optional>

namespace lamfork::trace {

enum class Format : uint8_t { Text, Mermaid, Svg };

struct Options {
  Format format = Format::Text;
  /// Picks another order of the events that keeps each location's own. Without
  /// it, they come in the order of the choreography.
  std::optional<uint64_t> seed;
  /// A diagram is cut after this many events. A list has them all.
  size_t mostEvents = 120;
};

/// Interprets the program, writes its trace, and returns its exit status. It
/// must run within runOnLargeStack.
int writeTrace(const sema::Program &program, const SourceManager &sources,
               interp::Options run, const Options &options,
               llvm::raw_ostream &output);

} // namespace lamfork::trace

#endif // LAMFORK_TRACE_TRACE_H
