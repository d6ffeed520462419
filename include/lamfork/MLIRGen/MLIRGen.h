// From the typed tree to the chor and lam dialects.

#ifndef LAMFORK_MLIRGEN_MLIRGEN_H
#define LAMFORK_MLIRGEN_MLIRGEN_H

#include "lamfork/Sema/Program.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/OwningOpRef.h"

namespace lamfork {

/// Generates every choreography of the program, and the functions, types and
/// constants that they reach. It loads the dialects that it needs, and must run
/// within runOnLargeStack. A library also gets an entry for each export.
mlir::OwningOpRef<mlir::ModuleOp> generateModule(mlir::MLIRContext &context,
                                                 const sema::Program &program,
                                                 const SourceManager &sources,
                                                 bool isLibrary = false);

} // namespace lamfork

#endif // LAMFORK_MLIRGEN_MLIRGEN_H
