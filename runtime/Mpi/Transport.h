// Ordered packets between ranks, with the values that they carry.

#ifndef LAMFORK_RUNTIME_MPI_TRANSPORT_H
#define LAMFORK_RUNTIME_MPI_TRANSPORT_H

#include "Mpi/Packet.h"
#include "Support/Machine.h"

#include <cstring>
#include <deque>
#include <memory>
#include <mpi.h>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace lamfork::runtime {

/// A packet that has arrived. It is valid until the next `receive`.
struct Packet {
  /// Takes a plain struct from the front of the body.
  template <typename T>
  T read() {
    T value;
    std::memcpy(&value, body.data(), sizeof value);
    body = body.subspan(sizeof value);
    return value;
  }

  int source;
  PacketHeader header;
  std::span<const char> body;
};

/// All packets use one tag, so MPI keeps those between two ranks in order. What
/// does not fit a packet follows under a second tag, in pieces whose length
/// fits an `int`. No send blocks, so no two ranks can wait for each other
/// however little MPI buffers. Calls must not overlap, and need an OS thread's
/// own stack.
class Transport {
public:
  Transport(MPI_Comm ranks, int rankCount);
  Transport(const Transport &) = delete;

  /// Sends a packet whose body is plain.
  void send(int rank, const PacketHeader &header,
            std::span<const std::byte> body = {});

  /// Sends `prefix` and then a value of the header's layout, which it consumes.
  /// `owner` lends its heap.
  void sendValue(int rank, const PacketHeader &header,
                 std::span<const std::byte> prefix, LamforkFiber &owner,
                 const int64_t *words);

  std::optional<Packet> receive();

  /// Rebuilds the value that ends the packet, and returns its size in bytes. A
  /// packet with a value needs this before the next `receive`.
  size_t readValue(const Packet &packet, LamforkFiber &owner, int64_t *words);

  /// Frees what has been sent. Returns whether nothing is left in flight.
  bool completeSends(LamforkFiber &owner);

  /// Whether so much is on its way to `rank` that senders should wait.
  bool isCongested(int rank) const { return peers[rank].checkpoints > 1; }

  /// True once in a while during a stream of sends, when the sender should
  /// look at what has arrived.
  bool takePollReminder() { return std::exchange(pollIsDue, false); }

  /// Nothing may be in flight, in either direction.
  void close();

  uint64_t sentCount = 0;
  uint64_t receivedCount = 0;

private:
  static constexpr size_t PacketBytes = 2 * KiB;

  /// A packet on its way, with all that MPI may still read.
  struct Parcel {
    std::vector<char> bytes;
    uint64_t byteCount = 0;
    std::vector<MPI_Request> requests;
    /// A value whose large buffers are sent in place.
    std::vector<int64_t> value;
    const LamforkLayout *layout = nullptr;
    bool isCheckpoint = false;
  };

  struct Peer {
    std::deque<std::unique_ptr<Parcel>> inFlight;
    size_t bytesSinceCheckpoint = 0;
    int checkpoints = 0;
  };

  void compose(const PacketHeader &header, std::span<const std::byte> body);
  void dispatch(int rank, std::span<const std::span<const char>> bulk);
  void sendBulk(int rank, std::span<const char> bytes);
  void receiveBulk(int rank, std::span<char> bytes);
  static bool isComplete(Parcel &parcel);

  MPI_Comm ranks;
  std::vector<Peer> peers;
  size_t inFlightCount = 0;
  bool pollIsDue = false;
  /// The parcel being composed. One that goes out at once is used again.
  std::unique_ptr<Parcel> draft = std::make_unique<Parcel>();

  MPI_Request listener = MPI_REQUEST_NULL;
  bool isListening = false;
  alignas(int64_t) char inbox[PacketBytes];
  std::vector<char> longPacket;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_MPI_TRANSPORT_H
