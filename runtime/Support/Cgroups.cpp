// Finds the process's control groups, and reads their limits.

#include "Support/Cgroups.h"
#include "Support/Machine.h"

#include <algorithm>
#include <charconv>

using namespace lamfork::runtime;
using std::string_view;

/// Removes the text up to and with the first `separator`, and returns it.
static string_view takeField(string_view &text, char separator) {
  string_view field = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(field.size() + 1, text.size()));
  return field;
}

static bool lists(string_view list, string_view wanted) {
  while (!list.empty())
    if (takeField(list, ',') == wanted)
      return true;
  return false;
}

/// "max" and -1, which mean no limit, give the largest number.
static uint64_t parseLimit(string_view text) {
  uint64_t limit = UINT64_MAX;
  std::from_chars(text.begin(), text.end(), limit);
  return limit;
}

static std::string readLine(const std::string &path) {
  std::string result;
  forEachLine(path, [&](string_view line) { result = line; });
  return result;
}

Cgroups::Cgroups(const std::string &root) {
  forEachLine(root + "/proc/self/cgroup", [&](string_view line) {
    takeField(line, ':');
    string_view controllers = takeField(line, ':');
    for (Hierarchy *hierarchy : {&unified, &cpu, &memory})
      if (controllers == hierarchy->controller ||
          lists(controllers, hierarchy->controller))
        hierarchy->group = line;
  });
  for (Hierarchy *hierarchy : {&unified, &cpu, &memory})
    hierarchy->mountPoint =
        root + "/sys/fs/cgroup/" + std::string(hierarchy->controller);

  forEachLine(root + "/proc/self/mountinfo", [&](string_view line) {
    size_t type = line.find(" - cgroup");
    if (type == line.npos)
      return;
    bool isUnified = line.substr(type).starts_with(" - cgroup2 ");
    string_view options = line.substr(line.rfind(' ') + 1);
    for (int field = 0; field != 3; ++field)
      takeField(line, ' ');
    string_view top = takeField(line, ' ');
    string_view mountPoint = takeField(line, ' ');
    for (Hierarchy *hierarchy : {&unified, &cpu, &memory})
      if (isUnified ? hierarchy == &unified
                    : lists(options, hierarchy->controller))
        hierarchy->noteMount(top == "/" ? "" : top,
                             root + std::string(mountPoint));
  });
}

/// A container often mounts only the part of a hierarchy from `top` down.
void Cgroups::Hierarchy::noteMount(string_view top, std::string folder) {
  if (!(group + "/").starts_with(std::string(top) + "/"))
    return;
  hiddenBytes = top.size();
  mountPoint = std::move(folder);
}

std::vector<std::string> Cgroups::Hierarchy::folders() const {
  std::vector<std::string> found;
  for (std::string rest = group.substr(hiddenBytes);
       rest.size() > 1 && rest[0] == '/'; rest.resize(rest.rfind('/')))
    found.push_back(mountPoint + rest);
  found.push_back(mountPoint);
  return found;
}

uint64_t Cgroups::cores() const {
  uint64_t least = UINT64_MAX;
  auto limit = [&](uint64_t quota, uint64_t period) {
    if (quota != UINT64_MAX && quota != 0 && period != 0)
      least = std::min(least, (quota - 1) / period + 1);
  };
  for (const std::string &folder : unified.folders()) {
    std::string line = readLine(folder + "/cpu.max");
    string_view rest = line;
    uint64_t quota = parseLimit(takeField(rest, ' '));
    limit(quota, parseLimit(rest));
  }
  for (const std::string &folder : cpu.folders())
    if (uint64_t quota = parseLimit(readLine(folder + "/cpu.cfs_quota_us"));
        quota != UINT64_MAX)
      limit(quota, parseLimit(readLine(folder + "/cpu.cfs_period_us")));
  return least;
}

uint64_t Cgroups::memoryBytes() const {
  uint64_t least = UINT64_MAX;
  auto limit = [&](string_view text) {
    least = std::min(least, parseLimit(text));
  };
  for (const std::string &folder : unified.folders())
    limit(readLine(folder + "/memory.max"));
  std::vector<std::string> folders = memory.folders();
  for (const std::string &folder : folders)
    limit(readLine(folder + "/memory.limit_in_bytes"));
  // This also covers the ancestors that a container cannot see.
  forEachLine(folders.back() + "/memory.stat", [&](string_view line) {
    if (takeField(line, ' ') == "hierarchical_memory_limit")
      limit(line);
  });
  return least;
}
