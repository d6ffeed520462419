// The statistic `copied`: what sharing and joining made a program copy.

#ifndef LAMFORK_RUNTIME_HEAP_COPIES_H
#define LAMFORK_RUNTIME_HEAP_COPIES_H

#include "lamfork/Runtime/Api.h"

#include <string>

namespace lamfork::runtime {

/// Starts counting. No location may be running.
void recordCopies();

/// Null unless copies are counted. It is never destroyed, as threads may
/// outlive `main`.
extern struct Copies *copies;

[[gnu::cold]] void addCopy(const LamforkSite *site, size_t bytes);

/// `site` may be null.
inline void noteCopy(const LamforkSite *site, size_t bytes) {
  if (copies && bytes != 0) [[unlikely]]
    addCopy(site, bytes);
}

/// The total and the source lines that copied most, as whole lines.
std::string reportCopies();

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_HEAP_COPIES_H
