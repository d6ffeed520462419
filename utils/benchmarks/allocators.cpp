// Times the runtime's allocator against the malloc that it is linked with, on
// what compiled programs do most: building trees of small cells, and freeing
// them. From the project's root, with -lmimalloc or -ljemalloc:
//
//   clang++-22 -std=c++20 -O2 -Iruntime -Iruntime/include -o build/allocators
//     utils/benchmarks/allocators.cpp build/lib/lamfork/libLamforkRuntime.a
//     -Wl,--gc-sections -lmimalloc

#include "Heap/Blocks.h"

#include <chrono>
#include <cstdio>
#include <cstdlib>

using namespace lamfork::runtime;

namespace {
/// A cell with two references.
struct Node {
  int64_t header;
  Node *left, *right;
};

struct OwnHeap {
  void *allocate() { return allocateBlock(heap, sizeof(Node)); }
  void free(Node *node) { freeBlock(heap, node, sizeof(Node)); }

  LamforkHeap heap = {};
};

struct Malloc {
  static void *allocate() { return std::malloc(sizeof(Node)); }
  static void free(Node *node) { std::free(node); }
};
} // namespace

template <typename Allocator>
static Node *build(Allocator &allocator, int depth) {
  if (depth == 0)
    return nullptr;
  Node *left = build(allocator, depth - 1);
  Node *right = build(allocator, depth - 1);
  return new (allocator.allocate()) Node{1, left, right};
}

/// Gives the number of cells.
template <typename Allocator>
static int64_t destroy(Allocator &allocator, Node *node) {
  if (!node)
    return 0;
  Node copy = *node;
  allocator.free(node);
  return copy.header + destroy(allocator, copy.right) +
         destroy(allocator, copy.left);
}

/// The best of several rounds, in nanoseconds for each cell.
template <typename Allocator>
static double measure(int depth) {
  using Clock = std::chrono::steady_clock;
  Allocator allocator;
  double best = 1e9;
  for (int round = 0; round < 7; ++round) {
    Clock::time_point start = Clock::now();
    int64_t cells = 0;
    while (cells < 8'000'000)
      cells += destroy(allocator, build(allocator, depth));
    std::chrono::duration<double, std::nano> time = Clock::now() - start;
    best = std::min(best, time.count() / double(cells));
  }
  return best;
}

int main() {
  for (int depth : {10, 20})
    std::printf("depth %d: lamfork %.1f ns, malloc %.1f ns\n", depth,
                measure<OwnHeap>(depth), measure<Malloc>(depth));
}
