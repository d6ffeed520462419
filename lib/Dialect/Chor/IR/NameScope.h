// The names in scope at a point of a choreography, and the relations between
// sets and between types that depend on them.

#ifndef LAMFORK_LIB_DIALECT_CHOR_IR_NAMESCOPE_H
#define LAMFORK_LIB_DIALECT_CHOR_IR_NAMESCOPE_H

#include "lamfork/Dialect/Chor/IR/ChorOps.h"
#include "llvm/ADT/MapVector.h"

namespace lamfork::chor {

/// Each check that fails emits its error at the op it is given.
class NameScope {
public:
  /// Starts with the declared locations of the module that `item` is in.
  NameScope(mlir::Operation *item, mlir::SymbolTableCollection &symbols);

  /// Ends the scope of the names that are declared during its lifetime.
  class Nested {
  public:
    explicit Nested(NameScope &scope);
    ~Nested();

  private:
    NameScope &scope;
    size_t nameCount, typeCount;
  };

  mlir::LogicalResult declare(mlir::Operation *op, mlir::StringAttr name,
                              Kind kind, SetAttr candidates = {});
  mlir::LogicalResult declare(mlir::Operation *op,
                              llvm::ArrayRef<GenericAttr> generics);

  mlir::LogicalResult checkKind(mlir::Operation *op, mlir::StringAttr name,
                                Kind kind) const;
  mlir::LogicalResult checkSet(mlir::Operation *op, SetAttr set) const;
  mlir::LogicalResult checkFinite(mlir::Operation *op, SetAttr set) const;
  mlir::LogicalResult checkType(mlir::Operation *op, mlir::Type type);
  mlir::LogicalResult checkArguments(mlir::Operation *op,
                                     llvm::ArrayRef<GenericAttr> generics,
                                     mlir::ArrayAttr arguments);

  bool isInside(SetAttr inner, SetAttr outer) const;
  /// Whether the members' own values, if `value` has such, may go into
  /// `result`.
  bool canUse(AtType value, AtType result) const;
  /// Whether two types are equal up to bounds and the names of binders.
  bool areEquivalent(mlir::Type lhs, mlir::Type rhs) const;
  bool narrowsTo(mlir::Type from, mlir::Type to) const;

  template <typename OpTy>
  OpTy lookup(mlir::FlatSymbolRefAttr symbol) const {
    return symbols.lookupSymbolIn<OpTy>(module, symbol);
  }

private:
  struct Name {
    Kind kind;
    SetAttr candidates;
  };

  bool isInside(mlir::StringAttr name, SetAttr outer) const;
  bool isAtMostOne(SetAttr set) const;
  bool areEquivalent(SetAttr lhs, SetAttr rhs) const;
  bool areEquivalent(FnType lhs, FnType rhs) const;
  mlir::LogicalResult checkLocalType(mlir::Operation *op,
                                     mlir::Type type) const;
  mlir::LogicalResult checkFnType(mlir::Operation *op, FnType type);
  mlir::LogicalResult checkEnumType(mlir::Operation *op, EnumType type);

  mlir::ModuleOp module;
  mlir::SymbolTableCollection &symbols;
  llvm::MapVector<mlir::StringAttr, Name> names;
  llvm::MapVector<mlir::StringAttr, GenericAttr> typeParameters;
};

} // namespace lamfork::chor

#endif // LAMFORK_LIB_DIALECT_CHOR_IR_NAMESCOPE_H
