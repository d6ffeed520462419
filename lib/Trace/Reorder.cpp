// A random topological order of the events, one window at a time so that an
// endless run still has a trace.

#include "Reorder.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::trace;

static constexpr size_t WindowSize = 1 << 16;

bool Reorderer::observe(interp::Event event) {
  window.push_back(std::move(event));
  return window.size() < WindowSize || flush();
}

bool Reorderer::flush() {
  std::vector<interp::Event> events = std::exchange(window, {});
  std::vector<SmallVector<size_t, 2>> successors(events.size());
  std::vector<unsigned> waitsFor(events.size());
  std::vector<size_t> ready;
  llvm::DenseMap<interp::LocationId, size_t> latest;
  for (auto [index, event] : llvm::enumerate(events)) {
    for (interp::LocationId location :
         llvm::concat<interp::LocationId>(event.actors, event.peers)) {
      auto [previous, isFirst] = latest.try_emplace(location, index);
      if (!isFirst) {
        successors[std::exchange(previous->second, index)].push_back(index);
        ++waitsFor[index];
      }
    }
    if (waitsFor[index] == 0)
      ready.push_back(index);
  }

  while (!ready.empty()) {
    std::swap(ready[random() % ready.size()], ready.back());
    size_t index = ready.back();
    ready.pop_back();
    if (!next.observe(std::move(events[index])))
      return false;
    for (size_t successor : successors[index])
      if (--waitsFor[successor] == 0)
        ready.push_back(successor);
  }
  return true;
}
