// Adding, finding and erasing the functions of a module.

#ifndef LAMFORK_DIALECT_LAM_UTILS_FUNCTIONS_H
#define LAMFORK_DIALECT_LAM_UTILS_FUNCTIONS_H

#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/SymbolTable.h"

namespace lamfork::lam {

class CallOp;

/// Adds private functions to a module, under names that it keeps distinct.
class FunctionFactory {
public:
  explicit FunctionFactory(mlir::SymbolTable &symbols) : symbols(symbols) {}

  /// `stem` if no symbol has that name, or else `stem.N`.
  mlir::StringAttr getFreshName(const llvm::Twine &stem);

  /// Takes over a function that is in no module, and puts it after `neighbour`.
  void add(mlir::func::FuncOp function, const llvm::Twine &stem,
           mlir::Operation *neighbour);

private:
  mlir::SymbolTable &symbols;
  llvm::StringMap<unsigned> lastSuffixes;
};

/// The functions of a module that have a body.
llvm::SmallVector<mlir::func::FuncOp> getDefinitions(mlir::ModuleOp module);

/// Calls `visit` on each symbol that an attribute of `op` names.
void forEachSymbolUse(mlir::Operation *op,
                      llvm::function_ref<void(mlir::StringAttr)> visit);

/// Erases the private functions that nothing public refers to.
void eraseUnusedFunctions(mlir::ModuleOp module);

/// Turns each application of a `lam.closure` into a direct call.
void callKnownClosures(mlir::func::FuncOp function);

/// Replaces `call` with the blocks of `callee`, which is another function than
/// the caller.
void inlineCall(CallOp call, mlir::func::FuncOp callee);

size_t countOps(mlir::Operation *op);

} // namespace lamfork::lam

#endif // LAMFORK_DIALECT_LAM_UTILS_FUNCTIONS_H
