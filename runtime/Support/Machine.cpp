// Reads the machine's limits from Linux.

#include "Support/Machine.h"
#include "Support/Cgroups.h"
#include "Support/Descriptors.h"

#include <algorithm>
#include <fcntl.h>
#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <unistd.h>

using namespace lamfork::runtime;

void lamfork::runtime::forEachLine(
    const std::string &path,
    const std::function<void(std::string_view)> &visit) {
  io::File file(path, O_RDONLY);
  std::string text;
  if (!file.isOpen() || io::readAll(file.get(), text, SIZE_MAX))
    return;
  for (size_t start = 0; start < text.size();) {
    size_t end = std::min(text.find('\n', start), text.size());
    visit(std::string_view(text).substr(start, end - start));
    start = end + 1;
  }
}

unsigned lamfork::runtime::availableCores(const Cgroups &cgroups) {
  cpu_set_t allowed;
  long cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                   ? CPU_COUNT(&allowed)
                   : sysconf(_SC_NPROCESSORS_ONLN);
  return std::min<uint64_t>(std::max(cores, 1L), cgroups.cores());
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

uint64_t lamfork::runtime::availableMemory(const Cgroups &cgroups) {
  struct sysinfo machine = {};
  sysinfo(&machine);
  uint64_t bytes =
      uint64_t(machine.totalram + machine.totalswap) * machine.mem_unit;
  bytes = std::min(bytes, cgroups.memoryBytes());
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
  madvise(static_cast<char *>(start) - intoPage, intoPage + bytes,
          MADV_HUGEPAGE);
}
