// The numbers on which the compiler and the heap must agree.

#ifndef LAMFORK_RUNTIME_OBJECTMODEL_H
#define LAMFORK_RUNTIME_OBJECTMODEL_H

#include <cstdint>

namespace lamfork {

enum class LayoutKind : uint16_t {
  /// A flat value, or a cell that holds one.
  Value,
  /// A cell whose first word is the address of code.
  Closure,
  /// A buffer of elements.
  Buffer,
};

inline constexpr int64_t wordBytes = 8;

/// The header of a cell is its count in 32 bits, then its layout and its tag in
/// 16 each.
inline constexpr int64_t cellHeaderBytes = 8;
inline constexpr int64_t tagOffset = 6;
inline constexpr unsigned maxLayouts = 1 << 16;
inline constexpr unsigned maxVariants = 1 << 16;

/// That of a buffer goes on with two pointers.
inline constexpr int64_t bufferLimitOffset = 8;
inline constexpr int64_t bufferEndOffset = 16;
inline constexpr int64_t bufferHeaderBytes = 24;

/// The bits of a buffer's tag.
enum BufferFlag : uint16_t {
  /// The header stands for a part of another buffer.
  IsPart = 1,
  /// All that the elements refer to is marked as shared, so a send need not
  /// visit them. A store must keep that true, or clear the flag.
  SharesElements = 2,
  /// An append made the buffer, so another is likely.
  WasGrown = 4,
};

/// A slice that grows leaves a buffer with more than `wasteFactor` times its
/// bytes, and `wasteAllowance` beyond that.
inline constexpr int64_t wasteFactor = 8;
inline constexpr int64_t wasteAllowance = 1024;

/// A closure that a call only borrows has this added to its address.
inline constexpr int64_t borrowedClosureBit = 1;

/// Static objects have the least count, which is also where a count that
/// overflows ends up. Counts at or below this one no longer change.
inline constexpr int32_t immortalCount = INT32_MIN / 2;

/// The layout of the buffers of strings.
inline constexpr uint32_t byteBufferLayout = 0;

/// Blocks of up to this many words have a size class each.
inline constexpr unsigned maxExactWords = 16;
/// Four classes for each doubling follow them, up to 32 KiB.
inline constexpr unsigned numSizeClasses = maxExactWords + 1 + 4 * 8;

} // namespace lamfork

#endif // LAMFORK_RUNTIME_OBJECTMODEL_H
