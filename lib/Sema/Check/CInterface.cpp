// Checks the functions that cross to or from C: `extern fn` and `export fn`.

#include "Check/CInterface.h"

#include "Check/Errors.h"
#include "Check/Names.h"
#include "Check/Pattern.h"
#include "lamfork/ABI/RuntimeFunctions.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

static bool isScalar(const Type *type) {
  return isNumber(type) || type->is(Type::Kind::Bool) || type->hasError;
}

void sema::checkExtern(Context &ctx, const syntax::FunctionItem *syntax,
                       const FunctionDecl *decl) {
  if (!decl->isPrelude && abi::isRuntimeSymbol(decl->name))
    report(ctx, Diag::NameTaken, decl->range, decl->name, "the runtime")
        .hint("give the C function another name");
  auto isBuffer = [](const Type *type) {
    const auto *array = dyn_cast<ArrayType>(type);
    return array ? isNumber(array->element) : type->is(Type::Kind::String);
  };
  for (auto [param, type] :
       llvm::zip_equal(syntax->signature.params, decl->type->params))
    if (!isScalar(type) && !type->isUnit() && !isBuffer(type))
      report(ctx, Diag::ExternType, param.type->range, "take", show(ctx, type))
          .hint(
              "it takes numbers, `Bool`, `()`, `String` and arrays of numbers");
  const Type *result = decl->type->result;
  if (!isScalar(result) && !result->isUnit())
    report(ctx, Diag::ExternType, syntax->signature.result->range, "return",
           show(ctx, result))
        .hint("it returns a number, `Bool` or `()`");
}

/// Whether C has a type with the same layout.
static bool isPlainData(const Type *type) {
  const auto *nominal = dyn_cast<NominalType>(type);
  if (!nominal || type->hasError)
    return isScalar(type);
  const TypeDecl *decl = nominal->decl;
  if (decl->kind != TypeDecl::Kind::Struct || decl->isPrelude ||
      !decl->generics.empty())
    return false;
  ArrayRef<Field> fields = decl->variants.front()->fields;
  return !fields.empty() && llvm::all_of(fields, [](const Field &field) {
    return isScalar(field.type);
  });
}

static bool isExportable(const Type *type) {
  const auto *array = dyn_cast<ArrayType>(type);
  return type->is(Type::Kind::String) ||
         isPlainData(array ? array->element : type);
}

void sema::checkExport(Context &ctx, const syntax::FunctionItem *syntax,
                       FunctionDecl *decl) {
  if (llvm::is_contained({"free", "error", "set_workers"}, decl->name))
    report(ctx, Diag::NameTaken, decl->range, decl->name,
           "a function that every library has");
  // Files that do not see each other still end up in one library.
  for (const FunctionDecl *other : ctx.program.exports)
    if (other->name == decl->name &&
        !find(ctx, Namespace::Values, syntax->name)->isBroken())
      reportDuplicate(ctx, syntax->name, other->range);
  decl->isExport = true;
  ctx.program.exports.push_back(decl);

  if (!syntax->signature.generics.empty()) {
    report(ctx, Diag::GenericExport, syntax->signature.generics.front().range)
        .hint("export a function that calls the generic one");
    return;
  }
  auto reject = [&](const syntax::Type *written, StringRef verb,
                    const Type *type) {
    report(ctx, Diag::ExportType, written->range, verb, show(ctx, type))
        .hint("C can pass numbers, `Bool`, `String`, structs of numbers and "
              "`Bool`s, and arrays of all those but strings; a result may be a "
              "tuple of them");
  };
  for (auto [param, type] :
       llvm::zip_equal(syntax->signature.params, decl->type->params))
    if (!isExportable(type))
      reject(param.type, "take", type);
  const Type *result = decl->type->result;
  const auto *tuple = dyn_cast<TupleType>(result);
  if (!llvm::all_of(tuple ? tuple->elements : ArrayRef(result),
                    [](const Type *part) { return isExportable(part); }))
    reject(syntax->signature.result, "return", result);
}
