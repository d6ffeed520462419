// Escapes with longjmp, which the sanitizers follow as it stays on one stack.

#include "Context/Escape.h"
#include "Context/WorkerStack.h"

#include <cassert>
#include <csetjmp>
#include <utility>

using namespace lamfork;

static thread_local constinit jmp_buf *innermost = nullptr;

bool runtime::attempt(void (*body)(void *), void *argument) {
  jmp_buf target;
  jmp_buf *const outer = std::exchange(innermost, &target);
  if (_setjmp(target) != 0) {
    innermost = outer;
    return false;
  }
  body(argument);
  innermost = outer;
  return true;
}

void runtime::escape() {
  onWorkerStack([] {
    assert(innermost && "the thread is in no attempt");
    _longjmp(*innermost, 1);
  });
  __builtin_unreachable();
}
