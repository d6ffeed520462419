// Calls stats.lfk from C++.

#include "stats.h"

#include <iostream>
#include <span>
#include <vector>

int main() {
  std::vector<double> squares;
  for (int i = 0; i != 1'000'000; ++i)
    squares.push_back(i * 1e-6 * i * 1e-6);

  stats_Summary summary;
  int64_t *counts = nullptr;
  int64_t bins = 0;
  if (stats_summarize(squares.data(), squares.size(), &summary) != 0 ||
      stats_histogram(squares.data(), squares.size(), 0, 1, 3, &counts,
                      &bins) != 0) {
    std::cerr << stats_error() << '\n';
    return 1;
  }
  std::cout.precision(3);
  std::cout << "mean " << summary.mean << "\ncounts";
  for (int64_t count : std::span(counts, bins))
    std::cout << ' ' << count;
  std::cout << '\n';
  stats_free(counts);
}
