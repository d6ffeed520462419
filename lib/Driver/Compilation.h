// One input on its way from a file to machine code.

#ifndef LAMFORK_LIB_DRIVER_COMPILATION_H
#define LAMFORK_LIB_DRIVER_COMPILATION_H

#include "DiagnosticBridge.h"
#include "Invocation.h"
#include "SourceProgram.h"
#include "lamfork/Conversion/ChorToNet/ChorToNet.h"

#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/Diagnostics.h"
#include "mlir/IR/OwningOpRef.h"
#include "llvm/IR/LLVMContext.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/SourceMgr.h"

namespace mlir {
class PassManager;
} // namespace mlir

namespace lamfork {

/// The input may be source, MLIR at any stage, or LLVM IR; each step skips what
/// has been done already. It must be used within runOnLargeStack.
class Compilation {
public:
  explicit Compilation(const Invocation &invocation);

  /// Reads the input, and type-checks it if it is source.
  llvm::Error read();
  /// Makes the IR, after `read` if that has not been called.
  llvm::Error load();

  const Input &getInput() const { return *input; }

  /// Takes the program as far as the net dialect.
  llvm::Error project(const ChorEPPOptions &options);

  /// Returns the program at `stage`: its text, or an object file.
  llvm::Expected<std::string> emit(Stage stage);

  /// Null if the input is LLVM IR.
  mlir::ModuleOp getModule() const { return module.get(); }

  /// Empty unless the input is source.
  const SourceProgram &getSource() const { return source; }

  /// Every file that the program was read from.
  std::vector<std::string> getInputFiles() const;

private:
  bool isLibrary() const {
    return invocation.backend.library != LibraryKind::None;
  }
  llvm::Error loadSource();
  llvm::Error loadMLIR();
  llvm::Error loadLLVMIR();
  llvm::Error runPasses(mlir::PassManager &passes);
  llvm::Error runNamedPasses(StringRef pipeline, Stage stage);
  llvm::Error checkStage(Stage stage);
  llvm::Expected<std::string> emitMLIR(Stage stage);
  llvm::Error lowerToLLVMIR();

  const Invocation &invocation;
  std::optional<Input> input;
  SourceProgram source;
  llvm::SourceMgr irSources;
  mlir::MLIRContext context;
  /// Either is there, for source or for MLIR input.
  std::optional<DiagnosticBridge> sourceHandler;
  std::optional<mlir::SourceMgrDiagnosticHandler> irHandler;
  mlir::OwningOpRef<mlir::ModuleOp> module;
  llvm::LLVMContext llvmContext;
  std::unique_ptr<llvm::Module> llvmModule;
};

} // namespace lamfork

#endif // LAMFORK_LIB_DRIVER_COMPILATION_H
