// Spreads a group over the ranks, in blocks of neighbours.

#include "Mpi/MpiCluster.h"

using namespace lamfork::runtime;

std::span<const LamforkName>
MpiCluster::spreadGroup(Fiber &parent, std::span<const LamforkName> members,
                        const int64_t *environment, const LamforkLayout &layout,
                        bool mayMove) {
  // Every thread gets one now, before any sender can look for it.
  for (LamforkName name : members)
    Travel::of(*runtime->fibers.slotOf(name));
  if (!mayMove || ranks == 1)
    return members;

  // Block number r goes r ranks further. Under LAMFORK_MOVE_ALL none stays.
  auto startOf = [&](int block) {
    return std::max(block - moveAll, 0) * members.size() / (ranks - moveAll);
  };
  Travel::of(parent).hasTies = true;
  // No packet is handled until each member's record says where it runs.
  locked([&] {
    ties.try_emplace(parent.self);
    for (int block = 1; block != ranks; ++block)
      if (size_t count = startOf(block + 1) - startOf(block))
        moveBlock(parent, members.subspan(startOf(block), count), environment,
                  layout, (ownRank + block) % ranks);
  });
  return members.first(startOf(1));
}

void MpiCluster::moveBlock(Fiber &parent, std::span<const LamforkName> members,
                           const int64_t *environment,
                           const LamforkLayout &layout, int rank) {
  Fiber &first = *runtime->fibers.slotOf(members.front());
  BlockStart start = {{first.entry, first.site, first.root},
                      uint32_t(members.size())};
  std::vector<std::byte> prefix;
  for (std::span<const std::byte> part :
       std::initializer_list<std::span<const std::byte>>{
           std::as_bytes(std::span(&start, 1)), std::as_bytes(members)})
    prefix.insert(prefix.end(), part.begin(), part.end());
  first.copyEnvironment(parent, environment, layout);
  transport.sendValue(rank,
                      {PacketHeader::Kind::Block, uint16_t(ownRank), &layout,
                       parent.self, names::Nobody},
                      prefix, parent, first.environment);
  ties[parent.self].insert(rank);
  for (LamforkName name : members)
    noteEmigrant(*runtime->fibers.slotOf(name), rank);
}

void MpiCluster::welcomeBlock(Worker &worker, Packet &packet) {
  auto start = packet.read<BlockStart>();
  auto block = std::make_shared<Block>();
  for (uint32_t index = 0; index != start.count; ++index) {
    auto name = packet.read<LamforkName>();
    block->emplace_back(name, &admit(worker, packet, start.thread, name));
  }

  LamforkFiber owner = {&worker.heap, names::Nobody};
  const LamforkLayout &layout = *packet.header.layout.get();
  scratch.resize(layout.words());
  transport.readValue(packet, owner, scratch.data());
  for (auto [name, member] : *block) {
    member->travel->block = block;
    member->copyEnvironment(owner, scratch.data(), layout);
    worker.queue.push(*member);
  }
  lamfork_release_value(&owner, scratch.data(), &layout);
  runtime->scheduler.offerWork();
}

Fiber *MpiCluster::findNeighbour(const Fiber &sender, LamforkName name) const {
  if (!sender.travel || !sender.travel->block)
    return nullptr;
  const Block &block = *sender.travel->block;
  auto member =
      std::ranges::lower_bound(block, name, {}, &Block::value_type::first);
  return member != block.end() && member->first == name ? member->second
                                                        : nullptr;
}
