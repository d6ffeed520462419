// The limits on a program's size. docs/language.md lists them for users.

#ifndef LAMFORK_BASIC_LIMITS_H
#define LAMFORK_BASIC_LIMITS_H

namespace lamfork::limits {

/// Bytes of source text, over all files of a program.
inline constexpr unsigned sourceBytes = 32U << 20;
/// Expressions, types or patterns inside one another.
inline constexpr unsigned nesting = 2'000;
/// Links in a chain of operators, calls, sends or `else if`s. Also the depth
/// of constants and aliases that are defined through one another.
inline constexpr unsigned chain = 200'000;
/// Types in one type when it is written out without aliases.
inline constexpr unsigned typeSize = 10'000;
/// Instances of generic items.
inline constexpr unsigned instances = 100'000;
/// Steps to decide whether one `match` covers every value.
inline constexpr unsigned matchSteps = 20'000'000;

} // namespace lamfork::limits

#endif // LAMFORK_BASIC_LIMITS_H
