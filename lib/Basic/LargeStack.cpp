// llvm::thread aborts where it cannot have the stack that it asks for, so this
// uses POSIX threads, and settles for less under a limit on address space.

#include "lamfork/Basic/LargeStack.h"

#include <pthread.h>
#include <sys/resource.h>

static constexpr size_t largestStack = size_t{1} << 30;
static constexpr size_t smallestStack = size_t{16} << 20;

/// The largest stack that leaves most of the address space to the heap.
static size_t chooseStackSize() {
  rlimit addressSpace{};
  size_t size = largestStack;
  if (getrlimit(RLIMIT_AS, &addressSpace) == 0)
    while (size > smallestStack && size > addressSpace.rlim_cur / 8)
      size /= 2;
  return size;
}

void lamfork::runOnLargeStack(llvm::function_ref<void()> work) {
  auto run = [](void *argument) -> void * {
    (*static_cast<llvm::function_ref<void()> *>(argument))();
    return nullptr;
  };
  for (size_t size = chooseStackSize(); size >= smallestStack; size /= 2) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, size);
    pthread_t thread;
    int error = pthread_create(&thread, &attributes, run, &work);
    pthread_attr_destroy(&attributes);
    if (error == 0) {
      pthread_join(thread, nullptr);
      return;
    }
  }
  work();
}
