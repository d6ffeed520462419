// What oneTBB offers for the functions of the parallel library.
// Usage: library SIZE FUNCTION; WORKERS sets the number of threads. It reports
// as programs/library.lfk does.
#include <algorithm>
#include <array>
#include <bit>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <memory>
#include <numeric>
#include <ranges>
#include <span>
#include <string_view>
#include <tbb/enumerable_thread_specific.h>
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_reduce.h>
#include <tbb/parallel_scan.h>
#include <tbb/parallel_sort.h>
#include <vector>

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

/// Keeps a bit for each element, counts the blocks, and then visits the bits.
template <typename Item, typename Keep>
static Array<Word> filter(Int n, Item item, Keep keep) {
  constexpr Int width = 64;
  auto masks = tabulate((n + width - 1) / width, [&](Int word) {
    Word mask = 0;
    for (Int bit = 0; bit < std::min(width, n - word * width); ++bit)
      mask |= Word(keep(item(word * width + bit))) << bit;
    return mask;
  });
  auto wordsOf = [&](Int block) {
    return std::views::iota(block * width,
                            std::min((block + 1) * width, masks.size));
  };
  auto ends = tabulate((masks.size + width - 1) / width, [&](Int block) {
    Int count = 0;
    for (Int word : wordsOf(block))
      count += std::popcount(masks[word]);
    return count;
  });
  std::partial_sum(&ends[0], &ends[0] + ends.size, &ends[0]);
  // mimalloc would map a shorter array afresh in each round, on small pages.
  Array<Word> kept(n);
  kept.size = ends[ends.size - 1];
  forEach(ends.size, [&](Int block) {
    Word *out = &kept[block == 0 ? 0 : ends[block - 1]];
    for (Int word : wordsOf(block))
      for (Word mask = masks[word]; mask != 0; mask &= mask - 1)
        *out++ = item(word * width + std::countr_zero(mask));
  });
  return kept;
}

/// Each block fills a vector, and these are then copied side by side.
static Array<Word> spread(const Array<Word> &xs) {
  constexpr Int size = 4096;
  auto pieces = tabulate((xs.size + size - 1) / size, [&](Int block) {
    std::vector<Word> piece;
    piece.reserve(2 * size);
    for (Int i = block * size; i < std::min((block + 1) * size, xs.size); ++i)
      piece.insert(piece.end(), xs[i] & 3, xs[i]);
    return piece;
  });
  std::vector<Int> starts = {0};
  for (Int block = 0; block < pieces.size; ++block)
    starts.push_back(starts.back() + std::ssize(pieces[block]));
  Array<Word> all(starts.back());
  forEach(pieces.size, [&](Int block) {
    std::ranges::copy(pieces[block], &all[starts[block]]);
  });
  return all;
}

struct Update {
  Word index, amount;
};

template <typename Scatter>
static void measureScatter(Int n, Scatter scatter) {
  auto updates = tabulate(
      n, [n](Int i) { return Update{scramble(i) % (n / 10), Word(i)}; });
  auto xs = tabulate(n / 10, [](Int) { return Word(0); });
  measureInPlace(xs, [&] { scatter(xs, updates); });
}

/// Asks for the updates, and for the elements that they go to, in advance. It
/// checks each index, as parScatter must.
template <typename F>
static void applyUpdates(std::span<Word> xs, std::span<const Update> updates,
                         F f) {
  constexpr size_t lead = 48, streamLead = 256;
  for (size_t i = 0; i < updates.size(); ++i) {
    if (i + streamLead < updates.size()) {
      __builtin_prefetch(&updates[i + streamLead]);
      __builtin_prefetch(xs.data() + updates[i + lead].index);
    }
    auto [index, amount] = updates[i];
    if (index >= xs.size())
      std::abort();
    xs[index] = f(xs[index], amount);
  }
}

/// Each thread adds into an array of its own, which beats atomic additions.
static void scatterSums(const Array<Word> &xs, const Array<Update> &updates) {
  tbb::enumerable_thread_specific<std::vector<Word>> sums(xs.size);
  tbb::parallel_for(Range(0, updates.size), [&](Range range) {
    applyUpdates(sums.local(), {&updates[range.begin()], range.size()},
                 std::plus());
  });
  for (const std::vector<Word> &own : sums)
    forEach(xs.size,
            [to = &xs[0], from = own.data()](Int i) { to[i] += from[i]; });
}

/// While `xs` is in the cache, two threads that sift the updates are no faster.
static void scatterInOrder(const Array<Word> &xs,
                           const Array<Update> &updates) {
  applyUpdates({&xs[0], size_t(xs.size)}, {&updates[0], size_t(updates.size)},
               [](Word x, Word u) { return 3 * x + u; });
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
  if (function == "filterRange")
    return measure(
        [n](Int r) {
          return filter(
              n, [r](Int i) { return i + r; },
              [](Int i) { return (scramble(i) & 3) == 0; });
        },
        digest);
  if (function == "scatter")
    return measureScatter(n, scatterSums);
  if (function == "scatter-ordered")
    return measureScatter(n, scatterInOrder);

  auto xs = tabulate(n, [](Int i) { return scramble(i); });
  Word *data = xs.data.get();
  if (function == "map")
    return measure(
        [=](Int r) {
          return tabulate(n, [=](Int i) { return 3 * data[i] + r; });
        },
        digest);
  if (function == "filter")
    return measure(
        [&](Int) {
          return filter(
              n, [=](Int i) { return data[i]; },
              [](Word x) { return (x & 3) == 0; });
        },
        digest);
  if (function == "flatMap")
    return measure([&](Int) { return spread(xs); }, digest);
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
