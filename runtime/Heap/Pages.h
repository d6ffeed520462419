// Runs of pages for all heaps. The first touch of a page costs far more than
// its use, so freed runs are joined and reused, and huge pages are asked for.

#ifndef LAMFORK_RUNTIME_HEAP_PAGES_H
#define LAMFORK_RUNTIME_HEAP_PAGES_H

#include <cstddef>

namespace lamfork::runtime {

constexpr size_t roundUpToPages(size_t bytes) { return bytes + -bytes % 4096; }

/// `bytes` is a whole number of pages. Gives null if there is no memory. Both
/// take a lock, and need a worker's own stack.
char *allocatePages(size_t bytes);
void freePages(char *start, size_t bytes);

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_HEAP_PAGES_H
