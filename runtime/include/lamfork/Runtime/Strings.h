// The part of the runtime's C interface that writes numbers and searches text.
// Heap.h has the rest of what concerns strings.

#ifndef LAMFORK_RUNTIME_STRINGS_H
#define LAMFORK_RUNTIME_STRINGS_H

#include "lamfork/Runtime/Api.h"

extern "C" {

void lamfork_format_unsigned(LamforkFiber *fiber, uint64_t value,
                             LamforkString *text);
void lamfork_format_float32(LamforkFiber *fiber, float value,
                            LamforkString *text);
void lamfork_format_fixed(LamforkFiber *fiber, double value, int64_t digits,
                          LamforkString *text);

/// Where `part` first starts in `text`, or -1, in linear time.
int64_t lamfork_string_find(LamforkFiber *fiber, const char *text,
                            int64_t length, const char *part,
                            int64_t partLength);

} // extern "C"

#endif // LAMFORK_RUNTIME_STRINGS_H
