/* Calls guest.lfk while malloc fails, at each allocation of a call in turn. */

#include "guest.h"

#include <assert.h>
#include <stdatomic.h>
#include <stddef.h>
#include <string.h>

/* NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming) */
void *__libc_malloc(size_t bytes);
void *__libc_memalign(size_t alignment, size_t bytes);
/* NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming) */

int64_t callBack(int64_t n) { return n; }

static atomic_long made, firstRefused = -1, lastRefused = -1;

static bool refuses(void) {
  long number = made++;
  return firstRefused <= number && number <= lastRefused;
}

void *malloc(size_t bytes) { return refuses() ? NULL : __libc_malloc(bytes); }

/* NOLINTNEXTLINE(readability-identifier-naming) */
void *aligned_alloc(size_t alignment, size_t bytes) {
  return refuses() ? NULL : __libc_memalign(alignment, bytes);
}

/* Gives whether the call made that many allocations. */
static bool callRefusing(long first, long count, int *failures) {
  /* A failure drops the session, so the next call has to allocate afresh. */
  int64_t total = 0;
  assert(guest_square(-1, &total) == 70);
  made = 0;
  firstRefused = first;
  lastRefused = first + count - 1;
  int status = guest_churn(12, &total);
  lastRefused = -1;
  assert(status == 0 ? total == 12 * 20000
                     : status == 70 && strstr(guest_error(), "memory"));
  *failures += status != 0;
  return made > first;
}

int main(void) {
  int failures = 0;
  for (long first = 0; callRefusing(first, 1, &failures); ++first)
    callRefusing(first, 1000000, &failures);
  assert(failures > 20);
}
