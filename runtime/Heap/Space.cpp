// Finds the calling thread's space.

#include "Heap/Space.h"

#include <utility>

using namespace lamfork::runtime;

static thread_local constinit Space *entered = nullptr;

Space &Space::current() {
  if (entered)
    return *entered;
  // It is never destroyed, as threads may outlive `main`.
  static auto *programSpace = new Space;
  return *programSpace;
}

Space *Space::enter(Space *space) { return std::exchange(entered, space); }
