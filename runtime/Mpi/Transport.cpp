// Moves packets and values with MPI's point-to-point calls.

#include "Mpi/Transport.h"
#include "Core/Messages/Mailbox.h"
#include "lamfork/Runtime/Serialization.h"

#include <algorithm>

using namespace lamfork::runtime;

constexpr int PacketTag = 0;
constexpr int BulkTag = 1;
constexpr size_t PieceBytes = 1024 * MiB;

/// MPI buffers eager messages without limit. So after this many bytes a packet
/// is sent synchronously, as a checkpoint, and senders wait while two are open.
constexpr size_t CheckpointBytes = 256 * KiB;
/// What a packet counts for beyond its length.
constexpr size_t PacketOverheadBytes = 256;

static void append(std::vector<char> &bytes, std::span<const std::byte> more) {
  const auto *first = reinterpret_cast<const char *>(more.data());
  bytes.insert(bytes.end(), first, first + more.size());
}

template <typename Byte, typename Visitor>
static void forEachPiece(std::span<Byte> bytes, Visitor visit) {
  for (size_t at = 0; at < bytes.size(); at += PieceBytes)
    visit(bytes.data() + at, std::min(PieceBytes, bytes.size() - at));
}

/// The sends were started with the packet, so this cannot wait for long.
void Transport::receiveBulk(int rank, std::span<char> bytes) {
  forEachPiece(bytes, [&](char *piece, int size) {
    MPI_Recv(piece, size, MPI_BYTE, rank, BulkTag, ranks, MPI_STATUS_IGNORE);
  });
}

Transport::Transport(MPI_Comm ranks, int rankCount)
    : ranks(ranks), peers(rankCount) {
  MPI_Recv_init(inbox, PacketBytes, MPI_BYTE, MPI_ANY_SOURCE, PacketTag, ranks,
                &listener);
}

void Transport::close() {
  if (isListening) {
    MPI_Cancel(&listener);
    MPI_Wait(&listener, MPI_STATUS_IGNORE);
  }
  MPI_Request_free(&listener);
}

void Transport::compose(const PacketHeader &header,
                        std::span<const std::byte> body) {
  draft->bytes.clear();
  draft->requests.clear();
  append(draft->bytes, std::as_bytes(std::span(&header, 1)));
  append(draft->bytes, body);
}

void Transport::sendBulk(int rank, std::span<const char> bytes) {
  forEachPiece(bytes, [&](const char *piece, int size) {
    MPI_Isend(piece, size, MPI_BYTE, rank, BulkTag, ranks,
              &draft->requests.emplace_back());
  });
}

bool Transport::isComplete(Parcel &parcel) {
  int isDone = 0;
  MPI_Testall(parcel.requests.size(), parcel.requests.data(), &isDone,
              MPI_STATUSES_IGNORE);
  return isDone;
}

void Transport::dispatch(int rank,
                         std::span<const std::span<const char>> bulk) {
  Peer &peer = peers[rank];
  std::span<const char> bytes = draft->bytes;
  peer.bytesSinceCheckpoint += bytes.size() + PacketOverheadBytes;
  for (std::span<const char> part : bulk)
    peer.bytesSinceCheckpoint += part.size();
  draft->isCheckpoint = peer.bytesSinceCheckpoint >= CheckpointBytes;
  if (draft->isCheckpoint) {
    peer.bytesSinceCheckpoint = 0;
    ++peer.checkpoints;
    pollIsDue = true;
  }

  ++sentCount;
  (draft->isCheckpoint ? MPI_Issend : MPI_Isend)(
      bytes.data(), std::min(bytes.size(), PacketBytes), MPI_BYTE, rank,
      PacketTag, ranks, &draft->requests.emplace_back());
  // A full packet says that its true length and its rest follow.
  bool isLong = bytes.size() >= PacketBytes;
  if (isLong) {
    draft->byteCount = bytes.size();
    sendBulk(rank, {reinterpret_cast<char *>(&draft->byteCount),
                    sizeof draft->byteCount});
    sendBulk(rank, bytes.subspan(PacketBytes));
  }
  for (std::span<const char> part : bulk)
    sendBulk(rank, part);

  if (!isLong && !draft->isCheckpoint && !draft->layout && isComplete(*draft))
    return;
  peer.inFlight.push_back(std::exchange(draft, std::make_unique<Parcel>()));
  ++inFlightCount;
}

void Transport::send(int rank, const PacketHeader &header,
                     std::span<const std::byte> body) {
  compose(header, body);
  dispatch(rank, {});
}

void Transport::sendValue(int rank, const PacketHeader &header,
                          std::span<const std::byte> prefix,
                          LamforkFiber &owner, const int64_t *words) {
  const LamforkLayout *layout = header.layout.get();
  std::span<const int64_t> value(words, wordsOf(layout));
  compose(header, prefix);
  if (!hasReferences(layout)) {
    append(draft->bytes, std::as_bytes(value));
    return dispatch(rank, {});
  }

  SerializedValue serialized = serialize(words, *layout);
  append(draft->bytes, std::as_bytes(std::span(serialized.bytes)));
  if (serialized.bulk.empty()) {
    lamfork_release_value(&owner, words, layout);
  } else {
    // Whichever thread sees the sends complete releases it.
    lamfork_share_value(&owner, words, layout);
    draft->value.assign(value.begin(), value.end());
    draft->layout = layout;
  }
  dispatch(rank, serialized.bulk);
}

bool Transport::completeSends(LamforkFiber &owner) {
  for (auto peer = peers.begin(); inFlightCount != 0 && peer != peers.end();
       ++peer) {
    while (!peer->inFlight.empty() && isComplete(*peer->inFlight.front())) {
      Parcel &parcel = *peer->inFlight.front();
      if (parcel.layout)
        lamfork_release_value(&owner, parcel.value.data(), parcel.layout);
      peer->checkpoints -= parcel.isCheckpoint;
      peer->inFlight.pop_front();
      --inFlightCount;
    }
  }
  return inFlightCount == 0;
}

std::optional<Packet> Transport::receive() {
  if (!std::exchange(isListening, true)) {
    longPacket = std::vector<char>();
    MPI_Start(&listener);
  }
  int hasArrived = 0;
  MPI_Status status;
  MPI_Test(&listener, &hasArrived, &status);
  if (!hasArrived)
    return std::nullopt;
  isListening = false;
  ++receivedCount;

  int length = 0;
  MPI_Get_count(&status, MPI_BYTE, &length);
  Packet packet = {status.MPI_SOURCE, {}, {inbox, size_t(length)}};
  if (length == PacketBytes) {
    uint64_t byteCount = 0;
    receiveBulk(packet.source,
                {reinterpret_cast<char *>(&byteCount), sizeof byteCount});
    longPacket.assign(inbox, inbox + PacketBytes);
    longPacket.resize(byteCount);
    receiveBulk(packet.source, std::span(longPacket).subspan(PacketBytes));
    packet.body = longPacket;
  }
  packet.header = packet.read<PacketHeader>();
  return packet;
}

size_t Transport::readValue(const Packet &packet, LamforkFiber &owner,
                            int64_t *words) {
  const LamforkLayout *layout = packet.header.layout.get();
  if (!hasReferences(layout)) {
    std::ranges::copy(packet.body, reinterpret_cast<char *>(words));
    return packet.body.size();
  }
  size_t bytes = packet.body.size();
  for (std::span<char> part :
       deserialize(&owner, packet.body, words, *layout)) {
    receiveBulk(packet.source, part);
    bytes += part.size();
  }
  return bytes;
}
