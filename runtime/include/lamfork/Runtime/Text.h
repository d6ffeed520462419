// Hashing and searching of bytes, and the text of floats. Compiled programs and
// the interpreter both use these, so that they print the same.

#ifndef LAMFORK_RUNTIME_TEXT_H
#define LAMFORK_RUNTIME_TEXT_H

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>

namespace lamfork {

/// Mixes sixteen bytes at a time with one wide multiplication. It is not meant
/// to withstand an attacker.
inline uint64_t hashBytes(std::string_view bytes) {
  auto read = [](const char *from, size_t size) {
    uint64_t word = 0;
    std::memcpy(&word, from, size);
    return word;
  };
  auto mix = [](uint64_t a, uint64_t b) {
    __uint128_t product =
        __uint128_t(a ^ 0x9E3779B97F4A7C15) * (b ^ 0xD6E8FEB86659FD93);
    return uint64_t(product) ^ uint64_t(product >> 64);
  };
  const char *at = bytes.data();
  size_t left = bytes.size();
  uint64_t state = 0;
  for (; left > 16; at += 16, left -= 16)
    state = mix(read(at, 8), read(at + 8, 8) ^ state);
  // Two reads, which may overlap, cover what is left.
  uint64_t first = 0;
  uint64_t last = 0;
  if (left >= 8) {
    first = read(at, 8);
    last = read(at + left - 8, 8);
  } else if (left >= 4) {
    first = read(at, 4);
    last = read(at + left - 4, 4);
  } else if (left > 0) {
    first = read(at, 1) | read(at + left / 2, 1) << 8;
    last = read(at + left - 1, 1);
  }
  return mix(mix(first, last ^ state), bytes.size());
}

/// Where `part` first starts in `text`, or -1.
inline int64_t findBytes(std::string_view text, std::string_view part) {
  if (part.empty())
    return 0;
  if (text.size() < part.size())
    return -1;
  // Unlike `find`, this takes linear time on any input.
  const void *found =
      memmem(text.data(), text.size(), part.data(), part.size());
  return found ? static_cast<const char *>(found) - text.data() : -1;
}

/// The shortest digits that read back as `value`, laid out as Python's `repr`.
inline std::string formatFloat(double value) {
  if (std::isnan(value))
    return "nan";
  double size = std::fabs(value);
  bool isPlain = size == 0 || (size >= 1e-4 && size < 1e16);
  std::array<char, 32> digits;
  std::string text(digits.data(),
                   std::to_chars(digits.data(), digits.data() + digits.size(),
                                 value,
                                 isPlain ? std::chars_format::fixed
                                         : std::chars_format::scientific)
                       .ptr);
  if (isPlain && text.find('.') == std::string::npos)
    text += ".0";
  return text;
}

/// The double that has a float's shortest digits has no shorter ones.
inline std::string formatFloat(float value) {
  std::array<char, 32> digits;
  char *end = std::to_chars(digits.data(), digits.data() + digits.size(), value,
                            std::chars_format::scientific)
                  .ptr;
  double wide = value;
  std::from_chars(digits.data(), end, wide);
  return formatFloat(wide);
}

/// As `%.*f` does in the C locale, but with `nan` for every NaN.
inline std::string formatFixed(double value, int digits) {
  if (std::isnan(value))
    return "nan";
  constexpr int longestWholePart = sizeof("-.") + 309;
  std::string text(longestWholePart + digits, '\0');
  char *end = std::to_chars(text.data(), text.data() + text.size(), value,
                            std::chars_format::fixed, digits)
                  .ptr;
  text.resize(end - text.data());
  return text;
}

/// The number that all of `text` spells, with an optional sign.
inline std::optional<double> parseFloat(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-"))
    text.remove_prefix(1);
  double value = 0;
  auto [stop, error] = std::from_chars(text.begin(), text.end(), value);
  if (error == std::errc::invalid_argument || stop != text.end())
    return std::nullopt;
  // strtod rounds what is out of range to zero or infinity.
  return error == std::errc() ? value
                              : std::strtod(std::string(text).c_str(), nullptr);
}

} // namespace lamfork

#endif // LAMFORK_RUNTIME_TEXT_H
