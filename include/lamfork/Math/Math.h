// The math library of compiled programs and of the interpreter: musl's, under a
// prefix. Unlike the C library's, its results do not depend on the CPU.
//
// `sqrt`, `floor`, `ceil`, `round`, `trunc`, `fmod` and `fma` are not here.
// Each has one right result, so any implementation will do.

#ifndef LAMFORK_MATH_MATH_H
#define LAMFORK_MATH_MATH_H

#include <cstdint>
#include <string_view>

extern "C" {
#define LAMFORK_MATH_UNARY(NAME)                                               \
  double lamfork_math_##NAME(double);                                          \
  float lamfork_math_##NAME##f(float);
#define LAMFORK_MATH_BINARY(NAME)                                              \
  double lamfork_math_##NAME(double, double);                                  \
  float lamfork_math_##NAME##f(float, float);
#include "lamfork/Math/Functions.def"
}

namespace lamfork::libm {

inline constexpr std::string_view symbolPrefix = "lamfork_math_";

/// The most stack that a call takes, as `sin` does to reduce a huge angle.
inline constexpr uint64_t maxStackBytes = 1024;

#define LAMFORK_MATH_UNARY(NAME)                                               \
  inline double NAME(double x) { return lamfork_math_##NAME(x); }              \
  inline float NAME(float x) { return lamfork_math_##NAME##f(x); }
#define LAMFORK_MATH_BINARY(NAME)                                              \
  inline double NAME(double x, double y) { return lamfork_math_##NAME(x, y); } \
  inline float NAME(float x, float y) { return lamfork_math_##NAME##f(x, y); }
#include "lamfork/Math/Functions.def"

} // namespace lamfork::libm

#endif // LAMFORK_MATH_MATH_H
