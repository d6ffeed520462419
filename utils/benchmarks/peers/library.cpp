// What oneTBB offers for the functions of the parallel library.
// Usage: library SIZE FUNCTION; WORKERS sets the number of threads. It reports
// as programs/library.lfk does.
#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <memory>
#include <numeric>
#include <string_view>
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_reduce.h>
#include <tbb/parallel_scan.h>
#include <tbb/parallel_sort.h>

using Int = std::int64_t;
using Word = std::uint64_t;
using Range = tbb::blocked_range<Int>;

/// Unlike a vector, it is not cleared first.
template <typename T>
struct Array {
  explicit Array(Int size) : size(size), data(new T[size]) {}
  T &operator[](Int index) const { return data[index]; }

  Int size;
  std::unique_ptr<T[]> data;
};

static Word scramble(Int n) {
  auto x = Int(Word(n + 1) * 0x9E3779B97F4A7C15);
  x = Int(Word(x ^ (x >> 31)) * 0xBF58476D1CE4E5B9);
  return (x ^ (x >> 29)) & INT64_MAX;
}

static Word digest(const Array<Word> &xs) {
  Int stride = xs.size / 1000 + 1;
  Word hash = xs.size;
  for (Int i = 0; i < xs.size / stride; ++i)
    hash = hash * 31 + xs[i * stride];
  return hash;
}

template <typename Call, typename Summarise>
static void measure(Call call, Summarise summarise) {
  using Clock = std::chrono::steady_clock;
  std::array<double, 5> times;
  Word checksum = 0;
  for (Int round = 0; round < std::ssize(times); ++round) {
    auto start = Clock::now();
    auto result = call(round);
    times[round] = std::chrono::duration<double>(Clock::now() - start).count();
    checksum += summarise(result);
  }
  std::ranges::sort(times);
  std::printf("%ld\n", Int(checksum));
  std::fprintf(stderr, "seconds: %f\n", times[times.size() / 2]);
}

template <typename Call>
static void measureInPlace(const Array<Word> &xs, Call call) {
  measure([&](Int round) { return call(), round; },
          [&](Int round) { return round == 4 ? digest(xs) : 0; });
}

template <typename F>
static void forEach(Int n, F f) {
  tbb::parallel_for(Range(0, n), [f](Range range) {
    for (Int i = range.begin(), end = range.end(); i < end; ++i)
      f(i);
  });
}

template <typename F>
static auto tabulate(Int n, F f) {
  Array<decltype(f(0))> out(n);
  forEach(n, [f, data = out.data.get()](Int i) { data[i] = f(i); });
  return out;
}

template <typename F>
static Word sum(Int n, F f) {
  auto add = [f](Range range, Word total) {
    for (Int i = range.begin(); i < range.end(); ++i)
      total += f(i);
    return total;
  };
  return tbb::parallel_reduce(Range(0, n), Word(0), add, std::plus());
}

static std::pair<Array<Word>, Word> scan(const Array<Word> &xs) {
  Array<Word> before(xs.size);
  auto pass = [&](Range range, Word total, bool isFinal) {
    if (!isFinal)
      return std::accumulate(&xs[range.begin()], &xs[range.end()], total);
    for (Int i = range.begin(), end = range.end(); i < end; ++i)
      before[i] = std::exchange(total, total + xs[i]);
    return total;
  };
  Word total =
      tbb::parallel_scan(Range(0, xs.size), Word(0), pass, std::plus());
  return {std::move(before), total};
}

static void runScatter(Int n) {
  struct Update {
    Word index, amount;
  };
  auto updates = tabulate(
      n, [n](Int i) { return Update{scramble(i) % (n / 10), Word(i)}; });
  auto xs = tabulate(n / 10, [](Int) { return Word(0); });
  measureInPlace(xs, [&] {
    forEach(n, [&](Int i) {
      std::atomic_ref(xs[updates[i].index])
          .fetch_add(updates[i].amount, std::memory_order_relaxed);
    });
  });
}

static void run(Int n, std::string_view function) {
  if (function == "tabulate")
    return measure(
        [n](Int r) {
          return tabulate(n, [r](Int i) { return scramble(i + r); });
        },
        digest);
  if (function == "mapReduce")
    return measure(
        [n](Int r) { return sum(n, [r](Int i) { return scramble(i + r); }); },
        std::identity());
  if (function == "scatter")
    return runScatter(n);

  auto xs = tabulate(n, [](Int i) { return scramble(i); });
  Word *data = xs.data.get();
  if (function == "map")
    return measure(
        [=](Int r) {
          return tabulate(n, [=](Int i) { return 3 * data[i] + r; });
        },
        digest);
  if (function == "reduce")
    return measure(
        [=](Int r) { return sum(n - r, [=](Int i) { return data[i + r]; }); },
        std::identity());
  if (function == "scan")
    return measure(
        [&](Int) { return scan(xs); },
        [](auto &result) { return digest(result.first) + result.second; });
  if (function == "sort")
    return measure(
        [=](Int) {
          auto sorted = tabulate(n, [=](Int i) { return data[i]; });
          tbb::parallel_sort(&sorted[0], &sorted[0] + n);
          return sorted;
        },
        digest);
  if (function == "chunks")
    return measureInPlace(xs, [=] {
      forEach((n + 999) / 1000, [=](Int chunk) {
        Int start = 1000 * chunk;
        for (Int i = start, end = std::min(start + 1000, n); i < end; ++i)
          data[i] += start;
      });
    });
  std::abort();
}

int main(int argc, char **argv) {
  const char *workers = std::getenv("WORKERS");
  if (argc != 3 || !workers)
    return 2;
  tbb::global_control limit(tbb::global_control::max_allowed_parallelism,
                            std::strtol(workers, nullptr, 10));
  run(std::strtol(argv[1], nullptr, 10), argv[2]);
}
