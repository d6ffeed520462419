// Times the math library beside the C library's, in nanoseconds for each call:
//
//   cc -O2 -fno-builtin -Iinclude utils/math-speed.c build/musl-math.o -lm

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { operandCount = 4096, rounds = 100 };

static double operands[operandCount];
static volatile double sink;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return time.tv_sec * 1e9 + time.tv_nsec;
}

/// Spreads the operands over a usual part of the function's domain.
static void chooseOperands(const char *name) {
  int isBounded =
      !strcmp(name, "acos") || !strcmp(name, "asin") || !strcmp(name, "atanh");
  double low = isBounded ? 0 : !strcmp(name, "acosh") ? 1 : 0.01;
  for (int index = 0; index < operandCount; ++index)
    operands[index] = low + (isBounded ? 1.0 : 6.0) * index / operandCount;
}

#define FASTEST(RESULT, CALL)                                                  \
  double RESULT = INFINITY;                                                    \
  for (int round = 0; round < rounds; ++round) {                               \
    double start = now();                                                      \
    for (int index = 0; index < operandCount; ++index) {                       \
      double x = operands[index];                                              \
      sink = CALL;                                                             \
    }                                                                          \
    RESULT = fmin(RESULT, (now() - start) / operandCount);                     \
  }

#define COMPARE(NAME, TYPE, PARAMETERS, ARGUMENTS)                             \
  {                                                                            \
    TYPE lamfork_math_##NAME PARAMETERS;                                       \
    FASTEST(ours, lamfork_math_##NAME ARGUMENTS)                               \
    FASTEST(theirs, NAME ARGUMENTS)                                            \
    printf("%-8s %6.1f %6.1f %6.2f\n", #NAME, ours, theirs, ours / theirs);    \
  }

int main(void) {
  puts("function   ours   libm  ratio");
#define LAMFORK_MATH_UNARY(NAME)                                               \
  chooseOperands(#NAME);                                                       \
  COMPARE(NAME, double, (double), (x))                                         \
  COMPARE(NAME##f, float, (float), (x))
#define LAMFORK_MATH_BINARY(NAME)                                              \
  chooseOperands(#NAME);                                                       \
  COMPARE(NAME, double, (double, double), (x, 1.7))                            \
  COMPARE(NAME##f, float, (float, float), (x, 1.7f))
#include "lamfork/Math/Functions.def"
}
