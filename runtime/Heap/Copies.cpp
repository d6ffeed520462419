// Adds up the bytes that each source line has copied.

#include "Heap/Copies.h"

#include "Context/WorkerStack.h"

#include <algorithm>
#include <map>
#include <mutex>
#include <string_view>
#include <vector>

using namespace lamfork;

static constexpr size_t maxReportedLines = 5;

using SourceLine = std::pair<std::string_view, int32_t>;

struct runtime::Copies {
  std::mutex mutex;
  uint64_t total = 0;
  std::map<SourceLine, uint64_t> byLine;
};

runtime::Copies *runtime::copies;

void runtime::recordCopies() {
  if (!copies)
    copies = new Copies;
}

void runtime::addCopy(const LamforkSite *site, size_t bytes) {
  onWorkerStack([&] {
    std::lock_guard lock(copies->mutex);
    copies->total += bytes;
    if (site)
      copies->byLine[{site->file, site->line}] += bytes;
  });
}

std::string runtime::reportCopies() {
  if (!copies)
    return {};
  std::lock_guard lock(copies->mutex);
  std::vector<std::pair<SourceLine, uint64_t>> lines(copies->byLine.begin(),
                                                     copies->byLine.end());
  std::ranges::sort(lines, [](const auto &a, const auto &b) {
    return std::tie(b.second, a.first) < std::tie(a.second, b.first);
  });
  lines.resize(std::min(lines.size(), maxReportedLines));
  std::string report = "copied: " + std::to_string(copies->total) + "\n";
  for (const auto &[line, bytes] : lines)
    report += "  " + std::string(line.first) + ":" +
              std::to_string(line.second) + ": " + std::to_string(bytes) + "\n";
  return report;
}
