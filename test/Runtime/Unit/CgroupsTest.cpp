// The limits of control groups, read from made-up trees.

#include "Support/Cgroups.h"

#include <filesystem>
#include <fstream>
#include <gtest/gtest.h>
#include <unistd.h>

using namespace lamfork::runtime;

namespace {
class ControlGroups : public testing::Test {
protected:
  ~ControlGroups() override { std::filesystem::remove_all(root); }

  void write(const std::string &path, const char *text) {
    std::filesystem::path file = root + path;
    create_directories(file.parent_path());
    std::ofstream(file) << text << '\n';
  }

  std::string root = testing::TempDir() + "cgroups-" + std::to_string(getpid());
};
} // namespace

TEST_F(ControlGroups, NoFilesMeanNoLimits) {
  EXPECT_EQ(Cgroups(root).cores(), UINT64_MAX);
  EXPECT_EQ(Cgroups(root).memoryBytes(), UINT64_MAX);
}

TEST_F(ControlGroups, VersionTwoTakesTheLeastOfAllAncestors) {
  write("/proc/self/cgroup", "0::/jobs/one");
  write("/sys/fs/cgroup/jobs/cpu.max", "250000 100000");
  write("/sys/fs/cgroup/jobs/one/cpu.max", "max 100000");
  write("/sys/fs/cgroup/jobs/memory.max", "max");
  write("/sys/fs/cgroup/jobs/one/memory.max", "5000");
  EXPECT_EQ(Cgroups(root).cores(), 3U);
  EXPECT_EQ(Cgroups(root).memoryBytes(), 5000U);
}

TEST_F(ControlGroups, VersionOneIsFoundThroughItsMounts) {
  write("/proc/self/cgroup",
        "4:memory:/box/job/step\n3:cpuset:/other\n2:cpu,cpuacct:/job\n0::/");
  write("/proc/self/mountinfo",
        "1 0 0:1 / /groups/c rw - cgroup cgroup rw,cpu,cpuacct\n"
        "2 0 0:2 /box /groups/m rw shared:1 - cgroup cgroup rw,memory\n"
        "3 0 0:3 / /groups/s rw - cgroup cgroup rw,cpuset");
  write("/groups/c/cpu.cfs_quota_us", "-1");
  write("/groups/c/job/cpu.cfs_quota_us", "100000");
  write("/groups/c/job/cpu.cfs_period_us", "50000");
  write("/groups/m/job/memory.limit_in_bytes", "7000");
  write("/groups/m/job/step/memory.limit_in_bytes", "9223372036854771712");
  EXPECT_EQ(Cgroups(root).cores(), 2U);
  EXPECT_EQ(Cgroups(root).memoryBytes(), 7000U);

  write("/groups/m/memory.stat", "rss 1\nhierarchical_memory_limit 6000");
  EXPECT_EQ(Cgroups(root).memoryBytes(), 6000U);
}
