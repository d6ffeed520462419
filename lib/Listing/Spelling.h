// Finds the source's words for the values and computations of projected code.

#ifndef LAMFORK_LIB_LISTING_SPELLING_H
#define LAMFORK_LIB_LISTING_SPELLING_H

#include "lamfork/Basic/SourceManager.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"

namespace lamfork::listing {

/// The source's name for a value, or nothing.
StringRef findName(mlir::Value value);

/// Invalid if `loc` has no place in `sources`.
SourceRange findRange(const SourceManager &sources, mlir::Location loc);

/// The text of a computation that is a step, without the set that runs it.
std::string spellStep(const SourceManager &sources, net::ComputeOp compute);

/// The expression for an op that only makes a value from its operands.
std::string spellValue(const SourceManager &sources, mlir::Operation *op,
                       ArrayRef<std::string> operands);

} // namespace lamfork::listing

#endif // LAMFORK_LIB_LISTING_SPELLING_H
