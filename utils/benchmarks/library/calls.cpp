// Times a call of an export that does nothing, and an empty call into oneTBB.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <oneapi/tbb/task_arena.h>
#include <vector>

extern "C" int kernels_nothing(); // NOLINT(readability-identifier-naming)

template <typename Call>
static void report(const char *name, Call call) {
  constexpr int calls = 200'000;
  std::vector<double> times;
  for (int run = 0; run != 11; ++run) {
    auto start = std::chrono::steady_clock::now();
    for (int i = 0; i != calls; ++i)
      call();
    std::chrono::duration<double, std::nano> time =
        std::chrono::steady_clock::now() - start;
    times.push_back(time.count() / calls);
  }
  std::ranges::sort(times);
  std::printf("empty call, %s: %.0f ns (%.0f to %.0f)\n", name,
              times[times.size() / 2], times.front(), times.back());
}

int main() {
  report("lamfork", kernels_nothing);
  tbb::task_arena arena(2);
  report("oneTBB", [&] { arena.execute([] {}); });
}
