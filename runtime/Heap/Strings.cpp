// Making strings, the text of scalars, and sets of names.

#include "lamfork/Runtime/Strings.h"
#include "Context/WorkerStack.h"
#include "Heap/Objects.h"
#include "lamfork/Runtime/Text.h"

#include <algorithm>

using namespace lamfork;
using namespace lamfork::runtime;

/// Makes a string whose bytes are yet to be written.
static char *allocateString(LamforkFiber *fiber, int64_t length,
                            LamforkString *text) {
  LamforkBuffer *buffer =
      lamfork_buffer_new(fiber, nullptr, byteBufferLayout, length);
  *text = {{buffer, getElements(buffer), length}};
  return text->data;
}

void lamfork_string_new(LamforkFiber *fiber, const char *bytes, int64_t length,
                        LamforkString *result) {
  *result = {};
  if (length != 0)
    std::memcpy(allocateString(fiber, length, result), bytes, length);
}

template <typename Integer>
static void formatInteger(LamforkFiber *fiber, Integer value,
                          LamforkString *text) {
  static constexpr int64_t maxLength = sizeof("-9223372036854775808") - 1;
  char *start = allocateString(fiber, maxLength, text);
  text->length = std::to_chars(start, start + maxLength, value).ptr - start;
}

void lamfork_format_int(LamforkFiber *fiber, int64_t value,
                        LamforkString *text) {
  formatInteger(fiber, value, text);
}

void lamfork_format_unsigned(LamforkFiber *fiber, uint64_t value,
                             LamforkString *text) {
  formatInteger(fiber, value, text);
}

/// The C++ library needs more stack than a fiber is sure to have.
template <typename Format>
static void formatWithLibrary(LamforkFiber *fiber, LamforkString *text,
                              Format format) {
  onWorkerStack([&] {
    std::string digits = format();
    lamfork_string_new(fiber, digits.data(), digits.size(), text);
  });
}

void lamfork_format_float(LamforkFiber *fiber, double value,
                          LamforkString *text) {
  formatWithLibrary(fiber, text, [&] { return formatFloat(value); });
}

void lamfork_format_float32(LamforkFiber *fiber, float value,
                            LamforkString *text) {
  formatWithLibrary(fiber, text, [&] { return formatFloat(value); });
}

void lamfork_format_fixed(LamforkFiber *fiber, double value, int64_t digits,
                          LamforkString *text) {
  formatWithLibrary(fiber, text, [&] { return formatFixed(value, digits); });
}

int64_t lamfork_string_find(LamforkFiber *, const char *text, int64_t length,
                            const char *part, int64_t partLength) {
  int64_t position = -1;
  onWorkerStack([&] {
    position = findBytes({text, size_t(length)}, {part, size_t(partLength)});
  });
  return position;
}

bool lamfork_parse_float(LamforkFiber *, const char *text, int64_t length,
                         double *value) {
  std::optional<double> parsed;
  onWorkerStack([&] { parsed = parseFloat({text, size_t(length)}); });
  *value = parsed.value_or(0);
  return parsed.has_value();
}

/// What follows the backslash that stands for `byte`; 0 if it needs none.
static char getEscape(char byte) {
  switch (byte) {
  case '\\':
  case '"':
    return byte;
  case '\n':
    return 'n';
  case '\r':
    return 'r';
  case '\t':
    return 't';
  case '\0':
    return '0';
  default:
    return 0;
  }
}

void lamfork_quote(LamforkFiber *fiber, const char *bytes, int64_t length,
                   LamforkString *text) {
  std::string_view plain(bytes, length);
  char *next = allocateString(
      fiber, length + std::ranges::count_if(plain, getEscape) + 2, text);
  *next++ = '"';
  for (char byte : plain) {
    char escape = getEscape(byte);
    if (escape)
      *next++ = '\\';
    *next++ = escape ? escape : byte;
  }
  *next = '"';
}

int64_t lamfork_locset_normalize(LamforkFiber *, LamforkName *names,
                                 int64_t length) {
  LamforkName *end = std::remove(names, names + length, 0);
  // The sort recurses.
  if (!std::is_sorted(names, end))
    onWorkerStack([&] { std::sort(names, end); });
  return std::unique(names, end) - names;
}
