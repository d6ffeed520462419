// An OS thread's own stack, while the thread runs code on other stacks.

#ifndef LAMFORK_RUNTIME_CONTEXT_THREADSTACK_H
#define LAMFORK_RUNTIME_CONTEXT_THREADSTACK_H

#include "Context/Stack.h"

namespace lamfork::runtime {

/// Knows where lamfork_call_c may continue, and keeps the thread's
/// lamfork_stack_limit in step with the stack in use.
class ThreadStack : public Stack {
public:
  /// Makes it describe the calling thread.
  void adopt();

  /// Makes lamfork_call_c use `stack` on this thread. It may be null.
  static void makeCurrent(ThreadStack *stack);

  /// The thread is about to continue on `stack`.
  void leaveFor(const Stack &stack) {
    *limitInUse = stack.limit;
#ifdef LAMFORK_SANITIZE
    stackInUse = &stack;
#endif
  }

  /// The thread is about to continue at `context`.
  void comeBack() { *limitInUse = 0; }

  /// Runs `body(argument)` on this stack, which the thread has left.
  void call(void (*body)(void *), void *argument);

  /// Where the thread left this stack. All below that is free.
  Context context = nullptr;

private:
  /// The address of the thread's lamfork_stack_limit.
  uintptr_t *limitInUse = nullptr;
  /// Only the sanitizers ask which stack a jump leads to.
  const Stack *stackInUse = this;
};

/// Runs `body(argument)` on `stack`, below `top`, and then returns to `caller`.
void callOnStack(const Stack &stack, void *top, const Stack &caller,
                 void (*body)(void *), void *argument);

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CONTEXT_THREADSTACK_H
