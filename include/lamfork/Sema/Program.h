// The items of a checked program.

#ifndef LAMFORK_SEMA_PROGRAM_H
#define LAMFORK_SEMA_PROGRAM_H

#include "lamfork/Sema/ChoreoExpr.h"
#include "llvm/ADT/StringMap.h"

#include <vector>

namespace lamfork::sema {

struct Decl {
  /// A program's item may have the same name as one of the prelude.
  StringRef name;
  /// The range of the name.
  SourceRange range;
  bool isPrelude = false;
};

struct Field {
  /// Empty in a variant of an enum.
  StringRef name;
  SourceRange range;
  /// In terms of the generics of its TypeDecl.
  const Type *type;
};

struct Variant {
  StringRef name;
  SourceRange range;
  const TypeDecl *parent = nullptr;
  unsigned index = 0;
  ArrayRef<Field> fields;
};

/// The functions that stand in for the operations on a struct's fields. Each
/// may be null.
struct StructuralFunctions {
  const FunctionDecl *compare = nullptr;
  const FunctionDecl *equal = nullptr;
  /// As those two, with all NaNs as one value above `inf`.
  const FunctionDecl *compareTotal = nullptr;
  const FunctionDecl *equalTotal = nullptr;
  const FunctionDecl *hash = nullptr;
  const FunctionDecl *format = nullptr;
};

struct TypeDecl : Decl {
  enum class Kind : uint8_t { Struct, Enum, ChoreoEnum };

  Kind kind;
  ArrayRef<const Binder *> generics;
  /// A struct has exactly one, with the struct's name.
  ArrayRef<const Variant *> variants;
  /// The `@` set of a choreo enum.
  LocationSet owners;
  /// Only structs of the prelude have any.
  StructuralFunctions structural;

  /// There must be one of that name.
  const Variant *getVariant(StringRef wanted) const {
    return *llvm::find_if(variants, [&](const Variant *variant) {
      return variant->name == wanted;
    });
  }
};

struct ConstDecl : Decl {
  const Type *type = nullptr;
  const Expr *value = nullptr;
  unsigned variableCount = 0;
};

struct FunctionDecl : Decl {
  ArrayRef<const Binder *> generics;
  ArrayRef<const Variable *> params;
  const FunctionType *type = nullptr;
  /// Null for an `extern fn`: an intrinsic if `isIntrinsic()`, or else C.
  const Expr *body = nullptr;
  unsigned variableCount = 0;

  /// If this is how local code sees a choreography, that one. It then has the
  /// same generics and no body, and is not among the program's functions.
  const ChoreoDecl *choreography = nullptr;
  bool isExport = false;

  bool isIntrinsic() const {
    return !body && !choreography && isPrelude && name.starts_with("_");
  }
};

/// A choreography item, or a nested choreography, whose name may be empty.
struct ChoreoDecl : Decl {
  /// Unique in the program.
  unsigned id = 0;
  ArrayRef<const Binder *> generics;
  ArrayRef<const Variable *> params;
  /// In terms of `generics`. `type` has the same with its own copies of them.
  const Type *result = nullptr;
  LocationSet team;
  const ChoreoType *type = nullptr;
  const ChoreoExpr *body = nullptr;
  /// 0 if nested: its variables are numbered with those of its item.
  unsigned variableCount = 0;
};

/// A well-typed program with its imports, and the items of the prelude that it
/// reaches. Its names point into the SourceManager that it was read with.
struct Program {
  std::vector<const Binder *> locations;
  std::vector<const TypeDecl *> typeDecls;
  /// Each comes after those that it needs.
  std::vector<const ConstDecl *> constants;
  std::vector<const FunctionDecl *> functions;
  std::vector<const ChoreoDecl *> choreographies;
  /// Null if the file has none, and was allowed to.
  const ChoreoDecl *main = nullptr;
  std::vector<const FunctionDecl *> exports;

  /// The prelude's items by name, private ones too.
  llvm::StringMap<const FunctionDecl *> preludeFunctions;
  llvm::StringMap<const TypeDecl *> preludeTypes;

  /// Later stages may make more types.
  mutable TypeContext types;
  Arena arena;
};

} // namespace lamfork::sema

#endif // LAMFORK_SEMA_PROGRAM_H
