// A stack, and the jump from one to another, announced to the sanitizers.

#ifndef LAMFORK_RUNTIME_CONTEXT_STACK_H
#define LAMFORK_RUNTIME_CONTEXT_STACK_H

#include "Support/Machine.h"
#include "Support/Pool.h"
#include "lamfork/Runtime/Api.h"

#include <boost/context/detail/fcontext.hpp>

#ifdef LAMFORK_SANITIZE_ADDRESS
#include <sanitizer/asan_interface.h>
#endif
#ifdef LAMFORK_SANITIZE_THREAD
#include <sanitizer/tsan_interface.h>
#endif

/// Marks a function whose frame is abandoned instead of returned from, or that
/// returns on another stack than the sanitizers believe.
#define LAMFORK_UNINSTRUMENTED [[clang::disable_sanitizer_instrumentation]]

namespace lamfork::runtime {

using Context = boost::context::detail::fcontext_t;
using Transfer = boost::context::detail::transfer_t;

#ifdef LAMFORK_SANITIZE
/// Instrumented frames are larger, and a report is made on the faulting stack.
constexpr size_t SanitizerStackBytes = 64 * KiB;
#else
constexpr size_t SanitizerStackBytes = 0;
#endif

/// The least bytes between the bottom of a stack and its limit.
constexpr size_t StackReserveBytes =
    LamforkUncheckedStackBytes + LamforkRuntimeStackBytes + SanitizerStackBytes;

/// Describes a stack. That of a fiber lies just below this header.
struct alignas(16) Stack : Pooled {
  /// Makes a stack of the memory, header included, with `reserve` bytes below
  /// its limit.
  static Stack &create(char *memory, size_t bytes, size_t reserve) {
    char *top = memory + bytes - sizeof(Stack);
    return *new (top) Stack{{},
                            memory,
                            size_t(top - memory),
                            reinterpret_cast<uintptr_t>(memory) + reserve};
  }

  /// The bytes above the limit.
  size_t room() const {
    return reinterpret_cast<uintptr_t>(bottom + bytes) - limit;
  }

  /// Readies the stack for a first frame, and returns its top.
  char *open() {
#ifdef LAMFORK_SANITIZE_ADDRESS
    if (std::exchange(abandoned, false))
      __asan_unpoison_memory_region(bottom, bytes);
#endif
#ifdef LAMFORK_SANITIZE_THREAD
    if (!sanitizerFiber)
      sanitizerFiber = __tsan_create_fiber(0);
#endif
    return bottom + bytes;
  }

  /// Returns a context that runs `entry` from the top of the stack.
  Context prepare(void (*entry)(Transfer)) {
    return boost::context::detail::make_fcontext(open(), bytes, entry);
  }

  /// Tells the sanitizers that the frames on this stack are gone.
  void abandon() {
#ifdef LAMFORK_SANITIZE_ADDRESS
    abandoned = true;
#endif
#ifdef LAMFORK_SANITIZE_THREAD
    if (sanitizerFiber)
      __tsan_destroy_fiber(std::exchange(sanitizerFiber, nullptr));
#endif
  }

  char *bottom = nullptr;
  size_t bytes = 0;
  uintptr_t limit = 0;
  /// The segment that calls continue on when this one is full. It is kept until
  /// the fiber waits, so that a loop at the boundary allocates only once.
  Stack *larger = nullptr;
#ifdef LAMFORK_SANITIZE_ADDRESS
  bool abandoned = false;
#endif
#ifdef LAMFORK_SANITIZE_THREAD
  void *sanitizerFiber = nullptr;
#endif
};

/// Must come first in the entry function of a context.
LAMFORK_UNINSTRUMENTED [[gnu::always_inline]] inline void
arrive([[maybe_unused]] void *fakeStack = nullptr) {
#ifdef LAMFORK_SANITIZE_ADDRESS
  __sanitizer_finish_switch_fiber(fakeStack, nullptr, nullptr);
#endif
}

/// Continues `context`, which is on `stack`, and returns when somebody jumps
/// back. `comesBack` is false if nobody will.
LAMFORK_UNINSTRUMENTED [[gnu::always_inline]] inline Transfer
jump(Context context, [[maybe_unused]] const Stack &stack, void *data,
     [[maybe_unused]] bool comesBack = true) {
  void *fakeStack = nullptr;
#ifdef LAMFORK_SANITIZE_ADDRESS
  __sanitizer_start_switch_fiber(comesBack ? &fakeStack : nullptr, stack.bottom,
                                 stack.bytes);
#endif
#ifdef LAMFORK_SANITIZE_THREAD
  __tsan_switch_to_fiber(stack.sanitizerFiber, 0);
#endif
  Transfer back = boost::context::detail::jump_fcontext(context, data);
  arrive(fakeStack);
  return back;
}

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CONTEXT_STACK_H
