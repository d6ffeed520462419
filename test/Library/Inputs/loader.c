/* Loads and unloads a library many times, while it is linked with another. */

#include "other.h"

#include <assert.h>
#include <dlfcn.h>

int main(void) {
  for (int round = 0; round != 50; ++round) {
    void *library = dlopen("./libguest.so", RTLD_LAZY);
    assert(library);
    int (*leaves)(int64_t, int64_t *) = dlsym(library, "guest_leaves");
    int (*fail)(int64_t, int64_t *) = dlsym(library, "guest_failHolding");
    int64_t number = 0;
    assert(leaves(8, &number) == 0 && number == 256);
    assert(fail(8, &number) == 70 && !*other_error());
    assert(leaves(2, &number) == 0 && number == 4);
    assert(other_next(round, &number) == 0 && number == round + 1);
    dlclose(library);
    assert(!dlopen("./libguest.so", RTLD_LAZY | RTLD_NOLOAD));
  }
}
