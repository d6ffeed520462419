// Replaces generic parameters by their arguments in choreographic types.

#ifndef LAMFORK_DIALECT_CHOR_IR_SUBSTITUTION_H
#define LAMFORK_DIALECT_CHOR_IR_SUBSTITUTION_H

#include "lamfork/Dialect/Chor/IR/ChorTypes.h"

namespace lamfork::chor {

/// The argument that stands for a generic parameter itself.
mlir::Attribute asArgument(GenericAttr generic);

/// A simultaneous substitution that never captures a name.
class Substitution {
public:
  /// Each argument is a `SetAttr` or a `TypeAttr`, by its parameter's kind.
  Substitution(llvm::ArrayRef<GenericAttr> generics,
               llvm::ArrayRef<mlir::Attribute> arguments);

  SetAttr apply(SetAttr set) const;
  mlir::Type apply(mlir::Type type) const;

private:
  void bind(GenericAttr generic, mlir::Attribute argument);
  mlir::Attribute applyToArgument(mlir::Attribute argument) const;
  FnType applyUnderBinders(FnType type) const;
  bool argumentsMention(mlir::StringAttr name) const;

  llvm::SmallDenseMap<mlir::StringAttr, SetAttr> sets;
  llvm::SmallDenseMap<mlir::StringAttr, mlir::Type> types;
};

/// `type` without its generic parameters, at the given arguments.
FnType instantiate(FnType type, llvm::ArrayRef<mlir::Attribute> arguments);

} // namespace lamfork::chor

#endif // LAMFORK_DIALECT_CHOR_IR_SUBSTITUTION_H
