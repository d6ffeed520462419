// Finds the source's words for the values and computations of projected code.

#ifndef LAMFORK_LIB_LISTING_SPELLING_H
#define LAMFORK_LIB_LISTING_SPELLING_H

#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "lamfork/Dialect/SourceRanges.h"

namespace lamfork::listing {

/// The source's name for a value, or nothing.
StringRef findName(mlir::Value value);

/// The text of a computation, without the set that runs it.
std::string spellCompute(const SourceManager &sources, net::ComputeOp compute,
                         ArrayRef<std::string> inputs);

/// The expression for an op with no region that the projection has made.
std::string spellValue(mlir::Operation *op, ArrayRef<std::string> operands);

} // namespace lamfork::listing

#endif // LAMFORK_LIB_LISTING_SPELLING_H
