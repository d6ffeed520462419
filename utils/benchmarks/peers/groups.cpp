// The stencil and the sample sort in plain MPI, with one member for each rank.
// Usage: groups stencil|samplesort SIZE

#include <mpi.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <span>
#include <string_view>
#include <vector>

static int rank, ranks;

static long randomInt(long i) {
  uint64_t z = (i + 1) * 0x9E3779B97F4A7C15ul;
  z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9ul;
  z = (z ^ z >> 27) * 0x94D049BB133111EBul;
  return (z ^ z >> 31) >> 1;
}

static void runStencil(long n) {
  long first = rank * n / ranks, rows = (rank + 1) * n / ranks - first;
  // Rows 0 and `rows + 1` are the neighbours' edges.
  std::vector<double> grid((rows + 2) * n);
  for (long i = 0; i < rows * n; ++i)
    grid[n + i] = (randomInt(first * n + i) >> 10) / 9007199254740992.0;
  std::vector<double> next = grid;
  int above = rank > 0 ? rank - 1 : MPI_PROC_NULL;
  int below = rank + 1 < ranks ? rank + 1 : MPI_PROC_NULL;
  auto shift = [&](long row, int to, long edge, int from) {
    MPI_Sendrecv(&grid[row * n], n, MPI_DOUBLE, to, 0, &grid[edge * n], n,
                 MPI_DOUBLE, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  };
  for (int step = 0; step < 200; ++step, grid.swap(next)) {
    shift(rows, below, 0, above);
    shift(1, above, rows + 1, below);
    for (long i = 1 + (rank == 0); i <= rows - (rank + 1 == ranks); ++i) {
      const double *row = &grid[i * n], *up = row - n, *down = row + n;
      double *out = &next[i * n];
      for (long j = 1; j < n - 1; ++j)
        out[j] = row[j] + 0.2 * (up[j] + down[j] + row[j - 1] + row[j + 1] -
                                 4.0 * row[j]);
    }
  }
  double own = std::accumulate(grid.begin() + n, grid.end() - n, 0.0), sum = 0;
  MPI_Reduce(&own, &sum, 1, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
  if (rank == 0)
    std::printf("%ld\n", long(sum * 1000));
}

/// As lamfork's `sort`, it partitions without branches. On random keys that
/// beats both std::sort and Boost's pdqsort.
static void quicksort(std::span<long> xs) {
  while (xs.size() > 12) {
    long *a = &xs[xs.size() / 8], *b = &xs[xs.size() / 2], *c = &xs.back();
    bool belowB = *a < *b, belowC = *a < *c;
    std::swap(xs[0], belowB != belowC ? *a : (*b < *c) == belowB ? *b : *c);
    long pivot = xs[0];
    size_t boundary = 1;
    for (long &x : xs.subspan(1)) {
      bool isBelow = x < pivot;
      std::swap(x, xs[boundary]);
      boundary += isBelow;
    }
    std::swap(xs[0], xs[boundary - 1]);
    quicksort(xs.first(boundary - 1));
    xs = xs.subspan(boundary);
  }
  for (size_t i = 1; i < xs.size(); ++i) {
    long x = xs[i];
    size_t hole = i;
    for (; hole > 0 && x < xs[hole - 1]; --hole)
      xs[hole] = xs[hole - 1];
    xs[hole] = x;
  }
}

/// A vector would fill it with zeros first.
static std::span<long> allocate(size_t size) { return {new long[size], size}; }

static void runSampleSort(long n) {
  constexpr int samples = 256;
  long first = rank * n / ranks, size = (rank + 1) * n / ranks - first;
  std::span<long> keys = allocate(size);
  std::vector<long> sample(samples), pool(samples * ranks);
  for (long i = 0; i < size; ++i)
    keys[i] = randomInt(first + i);
  for (long i = 0; i < samples; ++i)
    sample[i] = keys[i * size / samples];
  MPI_Allgather(sample.data(), samples, MPI_LONG, pool.data(), samples,
                MPI_LONG, MPI_COMM_WORLD);
  std::sort(pool.begin(), pool.end());
  auto bucketOf = [&](long key) {
    int bucket = 0;
    for (int i = 1; i < ranks; ++i)
      bucket += pool[i * samples] < key;
    return bucket;
  };

  std::vector<int> out(ranks), in(ranks), outStart(ranks), inStart(ranks);
  for (long key : keys)
    ++out[bucketOf(key)];
  MPI_Alltoall(out.data(), 1, MPI_INT, in.data(), 1, MPI_INT, MPI_COMM_WORLD);
  std::exclusive_scan(out.begin(), out.end(), outStart.begin(), 0);
  std::exclusive_scan(in.begin(), in.end(), inStart.begin(), 0);
  std::span<long> buckets = allocate(size);
  std::vector<int> ends = outStart;
  for (long key : keys)
    buckets[ends[bucketOf(key)]++] = key;
  delete[] keys.data();
  std::span<long> sorted = allocate(inStart.back() + in.back());
  MPI_Alltoallv(buckets.data(), out.data(), outStart.data(), MPI_LONG,
                sorted.data(), in.data(), inStart.data(), MPI_LONG,
                MPI_COMM_WORLD);
  delete[] buckets.data();
  quicksort(sorted);

  uint64_t count = sorted.size(), end = 0, own = 0, sum = 0;
  MPI_Scan(&count, &end, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
  for (uint64_t i = 0; i < count; ++i)
    own += sorted[i] * (end - count + i + 1);
  delete[] sorted.data();
  MPI_Reduce(&own, &sum, 1, MPI_UINT64_T, MPI_SUM, 0, MPI_COMM_WORLD);
  if (rank == 0)
    std::printf("%ld\n", long(sum));
}

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  auto run =
      std::string_view(argv[1]) == "stencil" ? runStencil : runSampleSort;
  run(std::strtol(argv[2], nullptr, 10));
  MPI_Finalize();
}
