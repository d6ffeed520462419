// Reads LAMFORK_PLACE.

#include "Mpi/Placement.h"
#include "Support/Failure.h"
#include "Support/Settings.h"

#include <algorithm>
#include <charconv>
#include <sstream>
#include <utility>

using namespace lamfork::runtime;

constexpr const char *Variable = "LAMFORK_PLACE";
constexpr int Unplaced = -1;

static void placeOne(const std::string &entry,
                     std::span<const char *const> locations, int rankCount,
                     std::vector<int> &ranks) {
  size_t colon = entry.find(':');
  const char *end = entry.data() + entry.size();
  int rank = 0;
  auto parsed = std::from_chars(entry.data() + colon + 1, end, rank);
  if (colon == std::string::npos || parsed.ec != std::errc() ||
      parsed.ptr != end)
    rejectSetting(Variable, "a list such as `A:0,B:1`");

  std::string name = entry.substr(0, colon);
  auto location = std::find(locations.begin(), locations.end(), name);
  if (location == locations.end())
    failProgram("%s: the program has no location `%s`", Variable, name.c_str());
  if (rank < 0 || rank >= rankCount)
    failProgram("%s: `%s` is placed on rank %d, but the ranks are 0 to %d",
                Variable, name.c_str(), rank, rankCount - 1);
  if (std::exchange(ranks[location - locations.begin()], rank) != Unplaced)
    failProgram("%s: `%s` is placed twice", Variable, name.c_str());
}

std::vector<int>
lamfork::runtime::placeLocations(std::span<const char *const> locations,
                                 int rankCount) {
  std::vector<int> ranks(locations.size(), Unplaced);
  const char *text = std::getenv(Variable);
  std::istringstream entries(text ? text : "");
  for (std::string entry; std::getline(entries, entry, ',');)
    placeOne(entry, locations, rankCount, ranks);
  for (size_t index = 0; index != ranks.size(); ++index)
    if (ranks[index] == Unplaced)
      ranks[index] = index % rankCount;
  return ranks;
}
