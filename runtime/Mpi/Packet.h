// What ranks say to each other.

#ifndef LAMFORK_RUNTIME_MPI_PACKET_H
#define LAMFORK_RUNTIME_MPI_PACKET_H

#include "lamfork/Runtime/Api.h"

/// The start of the executable in memory, from the linker.
extern "C" const char __ehdr_start[];

namespace lamfork::runtime {

/// The address of code or of a constant. All ranks run the same executable, but
/// each loads it somewhere else.
template <typename Pointer>
class ImageAddress {
public:
  ImageAddress(Pointer pointer = nullptr)
      : offset(pointer ? reinterpret_cast<uintptr_t>(pointer) - base() : 0) {}

  Pointer get() const {
    return offset ? reinterpret_cast<Pointer>(base() + offset) : nullptr;
  }

private:
  static uintptr_t base() { return reinterpret_cast<uintptr_t>(__ehdr_start); }

  uint32_t offset;
};

struct PacketHeader {
  enum class Kind : uint16_t {
    /// A message `from` one location `to` another. Its value follows.
    Message,
    /// Location `from` has ended, and its last message was before this.
    Ended,
    /// `to` is far behind `from`, which must wait; and it has caught up.
    Pause,
    Resume,
    /// The rank has idle workers. The request stands until it gets a thread.
    Hungry,
    /// Children of `from` start here, with consecutive names from `to` up. A
    /// ThreadStart follows, and then their one environment.
    Threads,
    /// The rank's last packet. A Farewell follows.
    Farewell,
  };

  Kind kind;
  /// For a message, the rank where its sender runs.
  uint16_t origin = 0;
  /// That of the value. Null stands for one plain word.
  ImageAddress<const LamforkLayout *> layout = {};
  LamforkName from = 0;
  LamforkName to = 0;
};

struct ThreadStart {
  ImageAddress<LamforkEntry> entry;
  ImageAddress<const LamforkSite *> site;
  uint32_t root;
  uint64_t count;
};

struct Farewell {
  static constexpr int32_t NoStatus = -1;

  /// The status with which this rank ends the job early, if it does.
  int32_t status;
  /// How many rounds of Termination it has joined.
  uint32_t rounds;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_MPI_PACKET_H
