// The divide-and-conquer workloads in C++: serial by default, on oneTBB with
// -DUSE_TBB. Usage: forkjoin WORKLOAD SIZE [SIZE]; WORKERS sets the number of
// threads.
#include <algorithm>
#include <bit>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <numeric>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>
#ifdef USE_TBB
#include <tbb/global_control.h>
#include <tbb/parallel_invoke.h>
#endif

using Int = std::int64_t;
using Word = std::uint64_t;

template <typename F, typename G>
static auto both(F f, G g) {
  std::pair<decltype(f()), decltype(g())> result;
#ifdef USE_TBB
  tbb::parallel_invoke([&] { result.first = f(); },
                       [&] { result.second = g(); });
#else
  result.first = f();
  result.second = g();
#endif
  return result;
}

static Int scramble(Int n) {
  auto x = Int(Word(n + 1) * 0x9E3779B97F4A7C15);
  x = Int(Word(x ^ (x >> 31)) * 0xBF58476D1CE4E5B9);
  return (x ^ (x >> 29)) & INT64_MAX;
}

static Int fib(Int n) {
  if (n < 2)
    return n;
  auto [a, b] = both([=] { return fib(n - 1); }, [=] { return fib(n - 2); });
  return a + b;
}

static Int total(std::span<const Int> xs) {
  if (xs.size() < 8192)
    return std::accumulate(xs.begin(), xs.end(), Int{0});
  auto half = xs.size() / 2;
  auto [a, b] = both([=] { return total(xs.first(half)); },
                     [=] { return total(xs.subspan(half)); });
  return a + b;
}

static std::vector<Int> mergeSort(std::span<const Int> xs) {
  if (xs.size() <= 2048) {
    std::vector<Int> out(xs.begin(), xs.end());
    // Like Rust's and lamfork's sorts, it partitions without branches.
    boost::sort::pdqsort_branchless(out.begin(), out.end());
    return out;
  }
  auto half = xs.size() / 2;
  auto [a, b] = both([=] { return mergeSort(xs.first(half)); },
                     [=] { return mergeSort(xs.subspan(half)); });
  std::vector<Int> out(xs.size());
  size_t i = 0, j = 0;
  for (Int &slot : out)
    slot = j == b.size() || (i < a.size() && a[i] <= b[j]) ? a[i++] : b[j++];
  return out;
}

struct Board {
  Int row, columns, rising, falling;
};
static Int tryEach(Board board, Int squares);
static Int solutions(Board b) {
  return b.columns == b.row
             ? 1
             : tryEach(b, b.row & ~(b.columns | b.rising | b.falling));
}
static Board place(Board b, Int square) {
  return {b.row, b.columns | square, (b.rising | square) << 1,
          (b.falling | square) >> 1};
}
static Int tryEach(Board b, Int squares) {
#ifdef USE_TBB
  if (squares == 0)
    return 0;
  auto [x, y] = both([=] { return solutions(place(b, squares & -squares)); },
                     [=] { return tryEach(b, squares & (squares - 1)); });
  return x + y;
#else
  Int count = 0;
  for (; squares != 0; squares &= squares - 1)
    count += solutions(place(b, squares & -squares));
  return count;
#endif
}

static Int children(Int first, Int size, Int count);
static Int skynet(Int first, Int size) {
  return size == 1 ? first : children(first, size / 10, 10);
}
static Int children(Int first, Int size, Int count) {
  if (count == 0)
    return 0;
  auto [a, b] = both([=] { return skynet(first, size); },
                     [=] { return children(first + size, size, count - 1); });
  return a + b;
}

struct Tree {
  std::unique_ptr<Tree> left;
  Int label;
  std::unique_ptr<Tree> right;
};
static std::unique_ptr<Tree> grow(Int depth, Int label) {
  if (depth == 0)
    return nullptr;
  return std::make_unique<Tree>(grow(depth - 1, 2 * label), label,
                                grow(depth - 1, 2 * label + 1));
}
static Int weigh(const Tree *t) {
  return t ? weigh(t->left.get()) + t->label + weigh(t->right.get()) : 0;
}
static Int forest(Int lo, Int hi, Int depth) {
  if (hi - lo == 1)
    return weigh(grow(depth, lo).get());
  Int mid = (lo + hi) / 2;
  auto [a, b] = both([=] { return forest(lo, mid, depth); },
                     [=] { return forest(mid, hi, depth); });
  return a + b;
}

static Int escapeTime(double re, double im) {
  double x = 0, y = 0;
  Int steps = 0;
  for (; steps < 256 && x * x + y * y <= 4; ++steps) {
    double next = x * x - y * y + re;
    y = 2 * x * y + im;
    x = next;
  }
  return steps;
}
static Int picture(Int lo, Int hi, Int size) {
  if (hi - lo == 1) {
    double scale = 3 / double(size);
    Int steps = 0;
    for (Int column = 0; column < size; ++column)
      steps += escapeTime(double(column) * scale - 2, double(lo) * scale - 1.5);
    return steps;
  }
  Int mid = (lo + hi) / 2;
  auto [a, b] = both([=] { return picture(lo, mid, size); },
                     [=] { return picture(mid, hi, size); });
  return a + b;
}

static Int explore(Int node) {
  if (node % 1000 >= 499)
    return 1;
  auto [a, b] = both([=] { return explore(scramble(node)); },
                     [=] { return explore(scramble(~node)); });
  return a + b + 1;
}
static Int roots(Int lo, Int hi) {
  if (hi - lo == 1)
    return explore(scramble(lo));
  Int mid = (lo + hi) / 2;
  auto [a, b] =
      both([=] { return roots(lo, mid); }, [=] { return roots(mid, hi); });
  return a + b;
}

static Int bestValue(Int items, Int capacity) {
  std::vector<Int> best(capacity + 1);
  for (Int item = 0; item < items; ++item) {
    Int weight = 1 + scramble(item) % 500;
    Int value = scramble(item + items) % 1000;
    for (Int room = capacity; room >= weight; --room)
      best[room] = std::max(best[room], best[room - weight] + value);
  }
  return best[capacity];
}

using Counts = std::unordered_map<std::string, Int>;
static Counts countPage(Int page, Int length) {
  std::string text;
  for (Int i = 0; i < length; ++i)
    text.append("word")
        .append(std::to_string(scramble(page * length + i) % 5000))
        .append(" ");
  Counts counts;
  for (size_t start = 0, end = 0;
       (end = text.find(' ', start)) != std::string::npos; start = end + 1)
    ++counts[text.substr(start, end - start)];
  return counts;
}
static Counts countPages(Int lo, Int hi, Int length) {
  if (hi - lo == 1)
    return countPage(lo, length);
  Int mid = (lo + hi) / 2;
  auto [a, b] = both([=] { return countPages(lo, mid, length); },
                     [=] { return countPages(mid, hi, length); });
  for (const auto &[word, n] : b)
    a[word] += n;
  return std::move(a);
}
static Int weighWords(const Counts &counts) {
  Int weight = 0;
  for (const auto &[word, n] : counts)
    weight += Int(word.size()) * n * n;
  return weight;
}

static Int run(std::string_view name, Int n, Int m) {
  if (name == "fib")
    return fib(n);
  if (name == "nqueens")
    return solutions({(Int{1} << n) - 1, 0, 0, 0});
  if (name == "skynet")
    return skynet(0, n);
  if (name == "trees")
    return forest(0, n, m);
  if (name == "mandelbrot")
    return picture(0, n, n);
  if (name == "unbalanced")
    return roots(0, n);
  if (name == "knapsack")
    return bestValue(n, m);
  if (name == "words")
    return weighWords(countPages(0, n, m));
  std::vector<Int> xs(n);
  std::iota(xs.begin(), xs.end(), 0);
  Word checksum = 0;
  if (name == "sum") {
    for (Int round = 0; round < m; ++round) {
      ++xs[round];
      checksum += total(xs);
    }
  } else if (name == "mergesort") {
    std::ranges::transform(xs, xs.begin(), scramble);
    for (Int x : mergeSort(xs))
      checksum = checksum * 31 + x;
  } else {
    std::abort();
  }
  return Int(checksum);
}

int main(int argc, char **argv) {
#ifdef USE_TBB
  // The unbalanced search goes thousands of tasks deep.
  tbb::global_control stack(tbb::global_control::thread_stack_size, 256 << 20);
  tbb::global_control workers(tbb::global_control::max_allowed_parallelism,
                              std::atoi(std::getenv("WORKERS")));
#endif
  auto size = [&](int i) {
    return i < argc ? std::strtol(argv[i], nullptr, 10) : 0;
  };
  std::printf("%ld\n", run(argv[1], size(2), size(3)));
}
