// Copies values between processes that run the same binary.

#ifndef LAMFORK_RUNTIME_SERIALIZATION_H
#define LAMFORK_RUNTIME_SERIALIZATION_H

#include "lamfork/Runtime/Heap.h"

#include <span>
#include <vector>

namespace lamfork {

/// A value on its way out. Both directions allocate, so they belong on a
/// worker's own stack; neither recurses.
struct SerializedValue {
  /// The value's structure and its small buffers.
  std::vector<char> bytes;
  /// Large buffers of plain data, in place, for sending without a copy. They
  /// stay valid until the value is released.
  std::vector<std::span<const char>> bulk;
};

/// Serialises a flat value, which it only borrows. An object that the value
/// reaches by several paths is written once.
SerializedValue serialize(const int64_t *words, const LamforkLayout &layout);

/// Rebuilds a flat value into `words` from SerializedValue::bytes. The result
/// lists where the caller must then put each bulk part. The value is not marked
/// shared, so only one location may use it.
std::vector<std::span<char>> deserialize(LamforkFiber *fiber,
                                         std::span<const char> bytes,
                                         int64_t *words,
                                         const LamforkLayout &layout);

} // namespace lamfork

#endif // LAMFORK_RUNTIME_SERIALIZATION_H
