// The C interface of a library's host. An exported C function describes its
// arguments and results, and runs a generated entry, which takes and gives
// them.

#ifndef LAMFORK_RUNTIME_LIBRARY_H
#define LAMFORK_RUNTIME_LIBRARY_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct LamforkFiber;
struct LamforkSlice;

/// An argument or a result. One that is no array has a length of one.
struct LamforkTransfer {
  void *data;
  int64_t length;
  /// For a result, the size of an element, and whether the host allocates
  /// `data` and puts a zero byte after it.
  int32_t elementBytes;
  int32_t isAllocated;
};

//===----------------------------------------------------------------------===//
// For the exported C functions
//===----------------------------------------------------------------------===//

/// Runs `entry` and all its threads. Returns 0, or 70 with nothing allocated.
int lamfork_library_call(void (*entry)(struct LamforkFiber *, const int64_t *),
                         struct LamforkTransfer *transfers, int64_t count);

/// Returns 70, with `message` as the calling thread's error.
int lamfork_library_reject(const char *message);

/// The line of the calling thread's last call; empty if that succeeded.
const char *lamfork_library_error(void);

/// Later calls use this many workers. Below one, the default.
void lamfork_library_set_workers(int workers);

//===----------------------------------------------------------------------===//
// For the entries
//===----------------------------------------------------------------------===//

/// Views transfer number `index` as an array that is never freed or updated.
void lamfork_take_argument(struct LamforkFiber *fiber, int64_t index,
                           struct LamforkSlice *elements);

/// Copies the borrowed elements into transfer number `index`.
void lamfork_give_result(struct LamforkFiber *fiber, int64_t index,
                         const void *elements, int64_t length);

#ifdef __cplusplus
} // extern "C"
#endif

#endif // LAMFORK_RUNTIME_LIBRARY_H
