// Prepares an OS thread, and leaves it as it was.

#include "Core/ThreadScope.h"

using namespace lamfork::runtime;

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
[[gnu::weak]] void AnnotateIgnoreReadsBegin(const char *file, int line);
[[gnu::weak]] void AnnotateIgnoreReadsEnd(const char *file, int line);
}
// NOLINTEND(readability-identifier-naming)

/// A host's ThreadSanitizer sees a plain library's calls of `memcpy`, but not
/// the atomics that order them. So it is told to ignore the thread's accesses.
static bool isUnderForeignSanitizer() {
#ifdef LAMFORK_SANITIZE_THREAD
  return false;
#else
  return AnnotateIgnoreReadsBegin != nullptr;
#endif
}

ThreadScope::ThreadScope(Space &space) : outer(Space::enter(&space)) {
  if (isUnderForeignSanitizer())
    AnnotateIgnoreReadsBegin(__FILE__, __LINE__);
}

ThreadScope::~ThreadScope() {
  if (isUnderForeignSanitizer())
    AnnotateIgnoreReadsEnd(__FILE__, __LINE__);
  Space::enter(outer);
}
