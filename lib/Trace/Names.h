// How a trace shows locations and users' text.

#ifndef LAMFORK_TRACE_NAMES_H
#define LAMFORK_TRACE_NAMES_H

#include "lamfork/Interpreter/Interpreter.h"
#include "llvm/ADT/DenseMap.h"

namespace lamfork::trace {

using interp::Event;
using interp::LocationId;

/// The names of the live locations. A thread has its name in the source and its
/// number among the forks of the choreography, as in `w#3`.
class Names {
public:
  explicit Names(const sema::Program &program);

  /// Learns of the thread that a Fork starts.
  void notice(const Event &event);
  void forget(LocationId thread) { names.erase(thread); }

  LocationId getDeclaredCount() const { return declaredCount; }
  StringRef operator[](LocationId location) const { return names.at(location); }
  std::string join(ArrayRef<LocationId> locations) const;

private:
  LocationId declaredCount;
  llvm::DenseMap<LocationId, std::string> names;
};

/// What a Compute, Print, Send or Select says, as one line of valid UTF-8 with
/// no control characters.
std::string describe(const Event &event);

} // namespace lamfork::trace

#endif // LAMFORK_TRACE_NAMES_H
