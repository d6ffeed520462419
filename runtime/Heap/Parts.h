// Joining the parts into which lamfork_buffer_split cuts a buffer.

#ifndef LAMFORK_RUNTIME_HEAP_PARTS_H
#define LAMFORK_RUNTIME_HEAP_PARTS_H

#include "lamfork/Runtime/Heap.h"

namespace lamfork::runtime {

/// If the slices are unique parts that meet, consumes both and makes `prefix`
/// their union.
bool joinParts(LamforkFiber *fiber, LamforkSlice &prefix,
               const LamforkSlice &suffix);

/// The buffer whose block has the elements.
LamforkBuffer *getWhole(LamforkBuffer *buffer);

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_HEAP_PARTS_H
