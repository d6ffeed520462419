// Times Boost.Context's public `fiber` against the `detail::` functions that
// the runtime uses: a switch, a whole life on a pooled stack, and the stack
// that the life takes.
//
//   clang++-22 -O2 -std=c++20 contexts.cpp -l:libboost_context.a && ./a.out

#include <algorithm>
#include <boost/context/fiber.hpp>
#include <chrono>
#include <cstdio>

using namespace boost::context;

alignas(64) static char stack[39 * 64];

/// The least nanoseconds for one round, over several runs.
template <typename Round>
static double measure(Round round) {
  constexpr int rounds = 200'000;
  double least = 1e9;
  for (int run = 0; run != 15; ++run) {
    auto start = std::chrono::steady_clock::now();
    for (int i = 0; i != rounds; ++i)
      round();
    std::chrono::duration<double, std::nano> time =
        std::chrono::steady_clock::now() - start;
    least = std::min(least, time.count() / rounds);
  }
  return least;
}

template <typename Life>
static void report(const char *name, double roundTrip, Life life) {
  std::ranges::fill(stack, 'x');
  double time = measure(life);
  const char *deepest =
      std::ranges::find_if(stack, [](char byte) { return byte != 'x'; });
  std::printf("%-7s switch %.1f ns, life %.1f ns, stack %td bytes\n", name,
              roundTrip / 2, time, std::end(stack) - deepest);
}

static detail::fcontext_t startRaw(void (*body)(detail::transfer_t)) {
  return detail::make_fcontext(std::end(stack), sizeof stack, body);
}

namespace {
struct PooledStack {
  static stack_context allocate() { return {sizeof stack, std::end(stack)}; }
  static void deallocate(stack_context &) {}
};
} // namespace

int main() {
  auto echo = [](detail::transfer_t from) {
    while (true)
      from = detail::jump_fcontext(from.fctx, nullptr);
  };
  detail::fcontext_t raw = startRaw(echo);
  report("detail",
         measure([&] { raw = detail::jump_fcontext(raw, nullptr).fctx; }),
         [&] { detail::jump_fcontext(startRaw(echo), nullptr); });

  bool isDone = false;
  fiber partner(std::allocator_arg, PooledStack(), [&](fiber &&from) {
    while (!isDone)
      from = std::move(from).resume();
    return std::move(from);
  });
  double roundTrip = measure([&] { partner = std::move(partner).resume(); });
  isDone = true;
  std::move(partner).resume();
  report("fiber", roundTrip, [] {
    fiber(std::allocator_arg, PooledStack(), [](fiber &&from) {
      return std::move(from);
    }).resume();
  });
}
