// The out-of-order rules: a step may overtake steps of other locations.

#ifndef LAMFORK_TRACE_REORDER_H
#define LAMFORK_TRACE_REORDER_H

#include "lamfork/Interpreter/Interpreter.h"

#include <random>

namespace lamfork::trace {

/// Passes the events on in a random order, in which any two that share a
/// location keep theirs.
class Reorderer : public interp::Observer {
public:
  Reorderer(uint64_t seed, interp::Observer &next) : random(seed), next(next) {}

  bool observe(interp::Event event) override;
  /// Passes on the events that it still holds.
  bool flush();

private:
  std::mt19937_64 random;
  interp::Observer &next;
  std::vector<interp::Event> window;
};

} // namespace lamfork::trace

#endif // LAMFORK_TRACE_REORDER_H
