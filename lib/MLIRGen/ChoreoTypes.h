// Converts choreographic types, and gives each binder its name in the IR.

#ifndef LAMFORK_MLIRGEN_CHOREOTYPES_H
#define LAMFORK_MLIRGEN_CHOREOTYPES_H

#include "ModuleGenerator.h"
#include "lamfork/Dialect/Chor/IR/ChorTypes.h"

namespace lamfork::mlirgen {

class ChoreoTypes {
public:
  explicit ChoreoTypes(ModuleGenerator &module);

  /// Names some binders for its lifetime. In the IR no name shadows another.
  class Scope {
  public:
    Scope(ChoreoTypes &types, ArrayRef<const sema::Binder *> binders);
    ~Scope();

  private:
    ChoreoTypes &types;
    /// Each binder with the name that it had before, if any.
    SmallVector<std::pair<const sema::Binder *, mlir::StringAttr>> named;
    unsigned outerTypeCount;
  };

  mlir::StringAttr getName(const sema::Binder *binder) const {
    return names.at(binder);
  }
  chor::SetAttr convert(sema::LocationSet set) const;
  mlir::Type convert(const sema::Type *type);
  mlir::ArrayAttr convert(ArrayRef<sema::GenericArg> arguments);

  // The generics must be in scope for these.
  SmallVector<chor::GenericAttr>
  convertGenerics(ArrayRef<const sema::Binder *> generics);
  chor::FnType convertSignature(const sema::ChoreoDecl *decl);

  /// Keeps the source's names for the type parameters of an item.
  void startItem(ArrayRef<const sema::Binder *> generics);

private:
  chor::FnType convertSignature(ArrayRef<const sema::Binder *> generics,
                                ArrayRef<const sema::Type *> params,
                                const sema::Type *result,
                                sema::LocationSet team);
  void nameType(const sema::Binder *binder, const llvm::Twine &name);

  ModuleGenerator &module;
  llvm::DenseMap<const sema::Binder *, mlir::StringAttr> names;
  /// How many binders in scope have each spelling.
  llvm::StringMap<unsigned> spellings;
  /// How many type parameters are in scope.
  unsigned typeCount = 0;
};

} // namespace lamfork::mlirgen

#endif // LAMFORK_MLIRGEN_CHOREOTYPES_H
