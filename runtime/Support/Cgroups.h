// The limits that Linux's control groups, of version 1 or 2, put on the
// process.

#ifndef LAMFORK_RUNTIME_SUPPORT_CGROUPS_H
#define LAMFORK_RUNTIME_SUPPORT_CGROUPS_H

#include <cstdint>
#include <string>
#include <vector>

namespace lamfork::runtime {

/// A group's ancestors limit it too. No limit gives the largest number.
class Cgroups {
public:
  /// `root` goes before every path.
  explicit Cgroups(const std::string &root = "");

  /// The CPU quota, rounded up to whole cores.
  uint64_t cores() const;
  uint64_t memoryBytes() const;

private:
  struct Hierarchy {
    explicit Hierarchy(std::string_view controller) : controller(controller) {}

    void noteMount(std::string_view top, std::string folder);
    /// Those of the group and of its visible ancestors, innermost first.
    std::vector<std::string> folders() const;

    std::string_view controller;
    std::string group;
    std::string mountPoint;
    /// How much of the group's path lies above the mount.
    size_t hiddenBytes = 0;
  };

  Hierarchy unified{""};
  Hierarchy cpu{"cpu"};
  Hierarchy memory{"memory"};
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_SUPPORT_CGROUPS_H
