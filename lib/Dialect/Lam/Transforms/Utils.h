// Helpers that several of the lam passes share.

#ifndef LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_UTILS_H
#define LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_UTILS_H

#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/IR/SymbolTable.h"

namespace lamfork::lam {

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

/// The nodes of a graph, numbered from 0, each with its successors.
using Graph = std::vector<llvm::SmallVector<unsigned, 2>>;

/// The strongly connected component of each node. An edge lies on a cycle if
/// its ends have the same one; otherwise it leads to a smaller number.
std::vector<unsigned> findComponents(const Graph &graph);

/// The functions of a module that have a body.
llvm::SmallVector<mlir::func::FuncOp> getDefinitions(mlir::ModuleOp module);

/// Calls `visit` on each symbol that an attribute of `op` names.
void forEachSymbolUse(mlir::Operation *op,
                      llvm::function_ref<void(mlir::StringAttr)> visit);

/// Erases the private functions that nothing public refers to.
void eraseUnusedFunctions(mlir::ModuleOp module);

/// Turns each application of a `lam.closure` into a direct call.
void callKnownClosures(mlir::func::FuncOp function);

/// The blocks that the entry reaches, each after those that dominate it.
llvm::SmallVector<mlir::Block *> getReversePostOrder(mlir::Region &region);

/// Calls `visit` on the operand that each predecessor passes for `argument`.
void forEachIncoming(mlir::BlockArgument argument,
                     llvm::function_ref<void(mlir::OpOperand &)> visit);

/// Erases unused ops that have no effect.
void eraseDeadOps(mlir::Region &region);

/// Replaces each block argument that only ever gets one value with that value.
void forwardBlockArguments(mlir::Region &region);

/// Fails with an error unless all control flow in the module's functions is by
/// the branches of `cf`. Erases the blocks that cannot be reached.
mlir::LogicalResult requirePlainControlFlow(mlir::ModuleOp module);

size_t countOps(mlir::Operation *op);

} // namespace lamfork::lam

#endif // LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_UTILS_H
