// Reads the machine's limits from Linux.

#include "Support/Machine.h"

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <malloc.h>
#include <optional>
#include <sched.h>
#include <string>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <unistd.h>
#include <vector>

using namespace lamfork::runtime;

/// Calls `visit` with each line of the file, if there is such a file.
template <typename Visitor>
static void forEachLine(const std::string &path, Visitor visit) {
  FILE *file = std::fopen(path.c_str(), "re");
  if (!file)
    return;
  char line[512];
  while (std::fgets(line, sizeof line, file)) {
    line[std::strcspn(line, "\n")] = '\0';
    visit(line);
  }
  std::fclose(file);
}

/// The folders of this process's cgroup and its ancestors, which all limit it.
static std::vector<std::string> cgroupFolders() {
  std::string group;
  forEachLine("/proc/self/cgroup", [&](const char *line) {
    if (std::strncmp(line, "0::", 3) == 0)
      group = line + 3;
  });
  std::vector<std::string> folders = {"/sys/fs/cgroup"};
  for (; group.size() > 1 && group[0] == '/'; group.resize(group.rfind('/')))
    folders.push_back(folders.front() + group);
  return folders;
}

/// Reads "LIMIT" or "LIMIT PERIOD", and gives the limit for a period of one.
/// "max", which means no limit, gives nothing.
static std::optional<uint64_t> readCgroupLimit(const std::string &path) {
  std::optional<uint64_t> result;
  forEachLine(path, [&](const char *line) {
    char *rest = nullptr;
    uint64_t limit = std::strtoull(line, &rest, 10);
    uint64_t period = std::max<uint64_t>(std::strtoull(rest, nullptr, 10), 1);
    if (limit != 0)
      result = (limit + period - 1) / period;
  });
  return result;
}

static uint64_t applyCgroupLimits(uint64_t amount, const char *file) {
  static const std::vector<std::string> folders = cgroupFolders();
  for (const std::string &folder : folders)
    amount = std::min(amount, readCgroupLimit(folder + file).value_or(amount));
  return amount;
}

unsigned lamfork::runtime::availableCores() {
  cpu_set_t allowed;
  long cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                   ? CPU_COUNT(&allowed)
                   : sysconf(_SC_NPROCESSORS_ONLN);
  return applyCgroupLimits(std::max(cores, 1L), "/cpu.max");
}

void lamfork::runtime::leaveCore(int core) {
  cpu_set_t allowed;
  if (core < 0 || sched_getcpu() != core ||
      sched_getaffinity(0, sizeof allowed, &allowed) != 0)
    return;
  cpu_set_t others = allowed;
  CPU_CLR(core, &others);
  if (CPU_COUNT(&others) != 0 &&
      sched_setaffinity(0, sizeof others, &others) == 0)
    sched_setaffinity(0, sizeof allowed, &allowed);
}

uint64_t lamfork::runtime::availableMemory() {
  struct sysinfo machine = {};
  sysinfo(&machine);
  uint64_t bytes =
      uint64_t(machine.totalram + machine.totalswap) * machine.mem_unit;
  bytes = applyCgroupLimits(bytes, "/memory.max");
  bytes = applyCgroupLimits(bytes, "/memory/memory.limit_in_bytes");
  // The kernel and the program's code take their share.
  bytes -= bytes / 8;
  for (auto resource : {RLIMIT_AS, RLIMIT_DATA})
    if (rlimit limit; getrlimit(resource, &limit) == 0)
      bytes = std::min<uint64_t>(bytes, limit.rlim_cur);
  return bytes;
}

void lamfork::runtime::capAllocations(uint64_t bytes) {
  rlimit limit;
  // Each further arena of malloc would reserve 64 MiB of the address space.
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
    mallopt(M_ARENA_MAX, 1);
  if (getrlimit(RLIMIT_DATA, &limit) != 0 || limit.rlim_cur <= bytes)
    return;
  limit.rlim_cur = bytes;
  setrlimit(RLIMIT_DATA, &limit);
}

void lamfork::runtime::preferHugePages(void *start, size_t bytes) {
  size_t intoPage = reinterpret_cast<uintptr_t>(start) % sysconf(_SC_PAGESIZE);
  madvise(static_cast<char *>(start) - intoPage, bytes, MADV_HUGEPAGE);
}
