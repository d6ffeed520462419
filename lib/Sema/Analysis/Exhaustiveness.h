// Decides whether the patterns of a `match` cover every value.

#ifndef LAMFORK_LIB_SEMA_ANALYSIS_EXHAUSTIVENESS_H
#define LAMFORK_LIB_SEMA_ANALYSIS_EXHAUSTIVENESS_H

#include "lamfork/Sema/Program.h"

namespace lamfork::sema {

struct Coverage {
  enum class Kind : uint8_t { Complete, Incomplete, TooComplex };

  Kind kind;
  /// If incomplete, a pattern for values that no arm matches.
  std::string missing;
};

/// The patterns must be well typed for `type`.
Coverage checkCoverage(ArrayRef<const Pattern *> patterns, const Type *type);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_ANALYSIS_EXHAUSTIVENESS_H
