// What the runtime needs to know of the machine: time, cores and memory.

#ifndef LAMFORK_RUNTIME_SUPPORT_MACHINE_H
#define LAMFORK_RUNTIME_SUPPORT_MACHINE_H

#include <atomic>
#include <cfenv>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>

namespace lamfork::runtime {

constexpr size_t CacheLineBytes = 64;
constexpr size_t KiB = 1024;
constexpr size_t MiB = 1024 * KiB;

using Clock = std::chrono::steady_clock;

class Cgroups;

/// Calls `visit` with each line of the file, if it can be read.
void forEachLine(const std::string &path,
                 const std::function<void(std::string_view)> &visit);

/// The cores that this process may use, by its affinity and its cgroup.
unsigned availableCores(const Cgroups &cgroups);

/// Moves the calling thread to another core if it is on `core`. In a virtual
/// machine, Linux may put a woken thread on its waker's core and leave another
/// idle for a long time.
void leaveCore(int core);

/// The bytes that this process may use, by the machine, its cgroup and ulimit.
uint64_t availableMemory(const Cgroups &cgroups);

/// Makes allocations past `bytes` fail. That can be reported, whereas the
/// kernel's answer to overcommitted memory is a signal.
void capAllocations(uint64_t bytes);

/// Asks for huge pages in the range, which saves most of its page faults.
void preferHugePages(void *start, size_t bytes);

/// While it lives, the thread rounds floats as the language says, whatever C
/// code has chosen.
class StandardRounding {
#if defined(__x86_64__)
public:
  StandardRounding() { __builtin_ia32_ldmxcsr(0x1F80); }
  StandardRounding(const StandardRounding &) = delete;
  ~StandardRounding() { __builtin_ia32_ldmxcsr(before); }

private:
  unsigned before = __builtin_ia32_stmxcsr();
#else
public:
  StandardRounding() {
    std::fegetenv(&before);
    std::fesetenv(FE_DFL_ENV);
  }
  StandardRounding(const StandardRounding &) = delete;
  ~StandardRounding() { std::fesetenv(&before); }

private:
  std::fenv_t before;
#endif
};

/// One round of a busy wait.
inline void relax() {
#if defined(__x86_64__)
  __builtin_ia32_pause();
#elif defined(__aarch64__)
  __builtin_arm_yield();
#endif
}

/// A sequentially consistent fence, directly after an atomic exchange. On x86
/// the exchange was one already, if the compiler keeps the order.
inline void fenceAfterExchange() {
#if defined(__x86_64__)
  std::atomic_signal_fence(std::memory_order_seq_cst);
#else
  std::atomic_thread_fence(std::memory_order_seq_cst);
#endif
}

/// A number that one thread at a time changes and any thread may read. It
/// orders nothing, so all accesses are relaxed and none is a locked one.
class Counter {
public:
  void increment() { value.store(get() + 1, std::memory_order_relaxed); }
  uint64_t get() const { return value.load(std::memory_order_relaxed); }

private:
  std::atomic<uint64_t> value = 0;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_SUPPORT_MACHINE_H
