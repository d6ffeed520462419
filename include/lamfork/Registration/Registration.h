// The dialects, passes and translations that the tools offer.

#ifndef LAMFORK_REGISTRATION_REGISTRATION_H
#define LAMFORK_REGISTRATION_REGISTRATION_H

namespace mlir {
class DialectRegistry;
} // namespace mlir

namespace lamfork {

/// Adds lamfork's dialects, the upstream ones that it builds on, and their
/// extensions.
void registerDialects(mlir::DialectRegistry &registry);

/// Makes lamfork's passes and pipelines, and the upstream passes that they use,
/// available on the command line.
void registerPasses();

/// Makes the import of source and the export of LLVM IR available on the
/// command line.
void registerTranslations();

/// Prepares the command line of an MLIR tool: it has lamfork's version, hides
/// LLVM's options, and prints source locations unless told otherwise. Call it
/// before anything else registers an option.
void prepareToolOptions();

} // namespace lamfork

#endif // LAMFORK_REGISTRATION_REGISTRATION_H
