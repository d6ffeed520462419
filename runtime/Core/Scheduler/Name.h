// How a location's name is made up.

#ifndef LAMFORK_RUNTIME_CORE_SCHEDULER_NAME_H
#define LAMFORK_RUNTIME_CORE_SCHEDULER_NAME_H

#include "lamfork/Runtime/Api.h"

namespace lamfork::runtime::names {

// From the low bits up, a name has the slot of its fiber record, the MPI rank
// that has the record, and the record's generation. A declared location is
// only a slot, which is the same on every rank. The names from FirstPlaced up
// have none of these parts; see Mpi/PlacedNames.h.

constexpr unsigned SlotBits = 27;
constexpr unsigned RankBits = 14;
constexpr LamforkName SlotCount = LamforkName(1) << SlotBits;
constexpr LamforkName RankCount = LamforkName(1) << RankBits;
constexpr LamforkName OneGeneration = SlotCount * RankCount;
constexpr unsigned PlacedBit = 62;
constexpr LamforkName FirstPlaced = LamforkName(1) << PlacedBit;

constexpr LamforkName Nobody = 0;
/// Equal to no name.
constexpr LamforkName Invalid = -1;

constexpr LamforkName slotOf(LamforkName name) {
  return name & (SlotCount - 1);
}
constexpr int rankOf(LamforkName name) {
  return (name >> SlotBits) & (RankCount - 1);
}
constexpr bool isThread(LamforkName name) { return name >= OneGeneration; }
/// Whether its thread was placed on another rank as it was forked.
constexpr bool isPlaced(LamforkName name) { return name >= FirstPlaced; }

/// The fiber that evaluates the constants, or runs a call of a library. It has
/// the slot of nobody, whose record is never retired.
constexpr LamforkName founder(int rank) {
  return OneGeneration + rank * SlotCount;
}
constexpr bool isFounder(LamforkName name) {
  return name == founder(rankOf(name));
}

/// Whether the record that has this name can never have another.
constexpr bool isLastGeneration(LamforkName name) {
  return name >= FirstPlaced - OneGeneration;
}

} // namespace lamfork::runtime::names

#endif // LAMFORK_RUNTIME_CORE_SCHEDULER_NAME_H
