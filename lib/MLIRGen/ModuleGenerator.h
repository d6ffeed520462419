// The module-wide state of IR generation: symbols, types and source places.

#ifndef LAMFORK_MLIRGEN_MODULEGENERATOR_H
#define LAMFORK_MLIRGEN_MODULEGENERATOR_H

#include "lamfork/Sema/Program.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/BuiltinOps.h"
#include "llvm/ADT/StringMap.h"

#include <deque>
#include <variant>

namespace lamfork::mlirgen {

/// Asking for the symbol of a local item, or converting a type that names one,
/// is what gets the item generated.
class ModuleGenerator {
public:
  ModuleGenerator(mlir::ModuleOp module, const sema::Program &program,
                  const SourceManager &sources);

  mlir::ModuleOp getModule() const { return module; }
  mlir::MLIRContext *getContext() { return module.getContext(); }
  const sema::Program &getProgram() const { return program; }

  StringRef getText(SourceRange range) const { return sources.getText(range); }

  /// A FileLineColRange, or the unknown location for an invalid range.
  mlir::Location getLocation(SourceRange range);
  /// The variable's range inside a NameLoc with its name.
  mlir::Location getLocation(const sema::Variable *variable);

  /// A local type, with bounds and effects erased.
  mlir::Type convertType(const sema::Type *type);

  /// A type parameter goes by its source name, unless it is given another here
  /// before any type that mentions it is converted.
  void nameTypeParameter(const sema::Binder *parameter, StringRef name);
  mlir::StringAttr getTypeParameterName(const sema::Binder *parameter);

  /// The symbol of any item, unique in the module. It generates nothing, so the
  /// generator of choreographies uses it for those and for their enums.
  mlir::StringAttr getName(const sema::Decl *decl);

  /// The symbol of an item that the module will define.
  mlir::FlatSymbolRefAttr require(const sema::FunctionDecl *function);
  mlir::FlatSymbolRefAttr require(const sema::TypeDecl *type);

  /// Generates every constant, the required items, and those that they require
  /// in turn.
  void generateLocalItems();

private:
  using Item = std::variant<const sema::FunctionDecl *, const sema::TypeDecl *>;

  mlir::FlatSymbolRefAttr require(const sema::Decl *decl, Item item);
  mlir::StringAttr takeName(StringRef wanted);
  mlir::Type convertNewType(const sema::Type *type);
  mlir::ArrayAttr getTypeParameters(ArrayRef<const sema::Binder *> generics);
  mlir::Operation *generateFunction(mlir::Location loc, mlir::StringAttr name,
                                    ArrayRef<const sema::Variable *> params,
                                    const sema::Type *result,
                                    const sema::Expr *body);
  void generate(const sema::FunctionDecl *function);
  void generate(const sema::ConstDecl *constant);
  void generate(const sema::TypeDecl *type);

  mlir::ModuleOp module;
  const sema::Program &program;
  const SourceManager &sources;

  llvm::DenseMap<const sema::Type *, mlir::Type> types;
  llvm::DenseMap<const sema::Binder *, mlir::StringAttr> typeParameterNames;
  llvm::DenseMap<const sema::Decl *, mlir::StringAttr> names;
  /// How many symbols have wanted each name.
  llvm::StringMap<unsigned> nameUses;
  llvm::DenseSet<const sema::Decl *> required;
  std::deque<Item> pending;
};

/// Loads the chor dialect and appends the program's choreographies and choreo
/// enums to the module.
void generateChoreographies(ModuleGenerator &generator);

/// Appends the functions through which a library's host calls the exports.
void generateEntries(ModuleGenerator &generator);

} // namespace lamfork::mlirgen

#endif // LAMFORK_MLIRGEN_MODULEGENERATOR_H
