// Checks the functions of the prelude that no declaration can describe.

#include "Check/Local/Builtin.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Expr.h"
#include "Check/Local/Name.h"
#include "Check/Pattern.h"
#include "Types/GenericSolver.h"

using namespace lamfork;
using namespace lamfork::sema;

void sema::declareBuiltins(Context &ctx) {
  static constexpr Builtin functions[] = {
      {"len", "an array, a string or a map",
       "fn len(Array[T] | String | Map[K, V]) -> Int"},
      {"slice", "an array or a string",
       "fn slice(xs: Array[T] | String, lo: Int, hi: Int)"},
      {"split", "an array or a string", "fn split(xs: Array[T] | String)"},
      {"min", "`Int`s or `Float`s", "fn min(a: Int | Float, b: Int | Float)"},
      {"max", "`Int`s or `Float`s", "fn max(a: Int | Float, b: Int | Float)"},
      {"abs", "an `Int` or a `Float`", "fn abs(x: Int | Float)"},
      {"toSet", "an array of location names",
       "fn toSet(names: Array[Loc{B}]) -> LocSet{B}"},
      {"members", "a `LocSet`", "fn members(set: LocSet{B}) -> Array[Loc{B}]"},
      {"panic", "a string", "fn panic[T](message: String) -> T"},
  };
  for (const Builtin &builtin : functions)
    ctx.prelude.values.add(builtin.name, {&builtin, {}});
  for (const Type *type : {ctx.intType, ctx.types.getSimple(Type::Kind::Float),
                           ctx.boolType, ctx.stringType})
    ctx.prelude.types.add(ctx.program.arena.copy(toString(type)),
                          {type->kind, {}});
  ctx.prelude.types.add("Array", {Type::Kind::Array, {}});
}

/// The end of the name of the overload for `type`, as in `_lenArray`.
static std::string getOverloadSuffix(const Type *type) {
  if (isa<ArrayType>(type))
    return "Array";
  if (const auto *nominal = dyn_cast<NominalType>(type))
    return nominal->decl->isPrelude ? nominal->decl->name.str() : "?";
  return type->size == 1 && !type->hasBinder ? toString(type) : "?";
}

/// The function that `builtin` stands for when its first argument is a
/// `first`, and any generic arguments that this fixes.
static std::pair<const FunctionDecl *, SmallVector<GenericArg>>
resolveBuiltin(Context &ctx, const Builtin *builtin, const Type *first,
               SourceRange range) {
  std::string name = "_" + builtin->name.str();
  if (builtin->name == "panic")
    return {ctx.program.preludeFunctions.lookup(name), {}};

  first = requireKnown(ctx, first, range);
  const Type *result = nullptr;
  if (builtin->name == "toSet" && isa<ArrayType>(first)) {
    const Type *element =
        requireKnown(ctx, cast<ArrayType>(first)->element, range);
    first = ctx.unifier.resolve(first);
    if (element->is(Type::Kind::Loc))
      result =
          ctx.types.getName(Type::Kind::LocSet, cast<NameType>(element)->bound);
  } else if (builtin->name == "members" && first->is(Type::Kind::LocSet)) {
    result = ctx.types.getArray(
        ctx.types.getName(Type::Kind::Loc, cast<NameType>(first)->bound));
  }

  const FunctionDecl *decl = ctx.program.preludeFunctions.lookup(
      result ? name : name + getOverloadSuffix(first));
  if (!decl && !first->hasError)
    report(ctx, Diag::NoOverload, range,
           builtin->name == "concat" ? "++" : builtin->name, builtin->takes,
           show(ctx, first));
  if (!decl || !result)
    return {decl, {}};
  GenericSolver solver(ctx.types, ctx.unifier, range, decl->generics);
  solver.learn(decl->type, ctx.types.getFunction(first, result, false));
  return {decl, solver.finish()};
}

const Expr *sema::callBuiltin(Context &ctx, CallSite site,
                              const Builtin *builtin) {
  StringRef name = builtin->name;
  if (site.args.empty()) {
    size_t arity = name == "slice" ? 3 : name == "min" || name == "max" ? 2 : 1;
    checkArity(ctx, site.range, site.callee, 0, arity, nullptr);
    return makeError(ctx, site.range);
  }

  const Type *hint = nullptr;
  const auto *set = getExpected<NameType>(ctx, site.expected);
  const auto *pair = getExpected<TupleType>(ctx, site.expected);
  if (name == "slice" || name == "concat" ||
      site.expected.type == ctx.errorType)
    hint = site.expected.type;
  else if (name == "split" && pair && !pair->isUnit())
    hint = pair->elements.front();
  else if (name == "toSet" && set)
    hint = ctx.types.getArray(ctx.types.getName(Type::Kind::Loc, set->bound));
  site.first = check(ctx, site.args.front().value, Expectation::hint(hint));

  // There is no overload to choose for an argument that never yields.
  const auto *unknown =
      dyn_cast<UnknownType>(ctx.unifier.resolve(site.first->type));
  if (unknown && unknown->diverges) {
    for (const auto &arg : site.args.drop_front())
      check(ctx, arg.value);
    return site.first;
  }
  auto [decl, written] =
      resolveBuiltin(ctx, builtin, site.first->type, site.first->range);
  return decl ? callFunction(ctx, site, decl, written) : skipCall(ctx, site);
}

const Expr *sema::checkBuiltinValue(Context &ctx, const Builtin *builtin,
                                    SourceRange range, Expectation expected) {
  const auto *wanted = getExpected<FunctionType>(ctx, expected);
  const Type *first = wanted && !wanted->params.empty() ? wanted->params.front()
                      : expected.type == ctx.errorType
                          ? ctx.errorType
                          : ctx.unifier.makeUnknown(range);
  auto [decl, written] = resolveBuiltin(ctx, builtin, first, range);
  if (!decl)
    return makeError(ctx, range);
  return written.empty() ? checkFunctionValue(ctx, decl, range, expected)
                         : makeFunction(ctx, decl, range, written);
}
