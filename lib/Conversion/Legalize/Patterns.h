// Each of these adds its patterns, and marks the ops that they take as illegal.

#ifndef LAMFORK_LIB_CONVERSION_LEGALIZE_PATTERNS_H
#define LAMFORK_LIB_CONVERSION_LEGALIZE_PATTERNS_H

#include "mlir/Transforms/DialectConversion.h"

namespace lamfork {

/// The ops that become calls of the math library.
void populateMathCallPatterns(mlir::SymbolTable &symbols,
                              mlir::RewritePatternSet &patterns,
                              mlir::ConversionTarget &target);

/// The ops that become simpler ones.
void populateExpansionPatterns(mlir::SymbolTable &symbols,
                               mlir::RewritePatternSet &patterns,
                               mlir::ConversionTarget &target);

} // namespace lamfork

#endif // LAMFORK_LIB_CONVERSION_LEGALIZE_PATTERNS_H
