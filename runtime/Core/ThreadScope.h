// What an OS thread needs while it runs the runtime's code.

#ifndef LAMFORK_RUNTIME_CORE_THREADSCOPE_H
#define LAMFORK_RUNTIME_CORE_THREADSCOPE_H

#include "Heap/Space.h"
#include "Support/Machine.h"

namespace lamfork::runtime {

/// Enters a space of the heap, with the language's rounding of floats.
class ThreadScope {
public:
  explicit ThreadScope(Space &space);
  ~ThreadScope();

private:
  Space *outer;
  StandardRounding rounding;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_THREADSCOPE_H
