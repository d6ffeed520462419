// Shows projected code in the words of its source, for `lamfork project`.

#ifndef LAMFORK_LISTING_LISTING_H
#define LAMFORK_LISTING_LISTING_H

#include "lamfork/Basic/SourceManager.h"
#include "mlir/IR/BuiltinOps.h"

namespace lamfork {

/// Prints the program of the declared location number `location`. The module is
/// what `--chor-epp=fuse=false` made of the program in `sources`.
void printListing(llvm::raw_ostream &os, mlir::ModuleOp module,
                  const SourceManager &sources, unsigned location);

} // namespace lamfork

#endif // LAMFORK_LISTING_LISTING_H
