// Calls that continue on another stack.

#include "Context/ThreadStack.h"

#include <pthread.h>

using namespace lamfork::runtime;

thread_local constinit uintptr_t lamfork_stack_limit = 0;

static thread_local constinit ThreadStack *threadStack = nullptr;

void ThreadStack::makeCurrent(ThreadStack *stack) { threadStack = stack; }

void ThreadStack::adopt() {
  limitInUse = &lamfork_stack_limit;
#ifdef LAMFORK_SANITIZE_ADDRESS
  pthread_attr_t attributes;
  pthread_getattr_np(pthread_self(), &attributes);
  void *start = nullptr;
  pthread_attr_getstack(&attributes, &start, &bytes);
  bottom = static_cast<char *>(start);
  pthread_attr_destroy(&attributes);
#endif
#ifdef LAMFORK_SANITIZE_THREAD
  sanitizerFiber = __tsan_get_current_fiber();
#endif
}

#if defined(__x86_64__) && !defined(LAMFORK_SANITIZE)

/// Unlike two jumps, this is a frame that debuggers and profilers unwind.
/// Marked as that of a signal, it may lead to any address. The body cannot
/// change the caller's rounding of floats.
[[gnu::naked]] static void callBelow(void *, void (*)(void *), void *) {
  asm(R"(
    .cfi_signal_frame
    pushq %rbp
    .cfi_def_cfa_offset 16
    .cfi_offset %rbp, -16
    movq %rsp, %rbp
    .cfi_def_cfa_register %rbp
    andq $-16, %rdx
    leaq -16(%rdx), %rsp
    stmxcsr (%rsp)
    callq *%rsi
    ldmxcsr (%rsp)
    leave
    .cfi_def_cfa %rsp, 8
    retq
  )");
}

void lamfork::runtime::callOnStack(const Stack &, void *top, const Stack &,
                                   void (*body)(void *), void *argument) {
  callBelow(argument, body, top);
}

#else

namespace {
struct Call {
  void (*body)(void *);
  void *argument;
  const Stack *caller;
};
} // namespace

LAMFORK_UNINSTRUMENTED static void runCall(Transfer from) {
  arrive();
  const Call &call = *static_cast<Call *>(from.data);
  call.body(call.argument);
  jump(from.fctx, *call.caller, nullptr, /*comesBack=*/false);
}

void lamfork::runtime::callOnStack(const Stack &stack, void *top,
                                   const Stack &caller, void (*body)(void *),
                                   void *argument) {
  Call call = {body, argument, &caller};
  jump(boost::context::detail::make_fcontext(top, /*size=*/0, runCall), stack,
       &call);
}

#endif

void ThreadStack::call(void (*body)(void *), void *argument) {
  uintptr_t limit = std::exchange(*limitInUse, 0);
  callOnStack(*this, context, *stackInUse, body, argument);
  *limitInUse = limit;
}

void lamfork_call_c(LamforkFiber *, void (*body)(void *), void *argument) {
  if (lamfork_stack_limit == 0)
    return body(argument);
  threadStack->call(body, argument);
}
