// Checks the functions of the prelude that no declaration can describe.

#include "Check/Local/Builtin.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Expr.h"
#include "Check/Local/Name.h"
#include "Check/Pattern.h"
#include "Check/Prelude.h"
#include "Types/GenericSolver.h"

using namespace lamfork;
using namespace lamfork::sema;

void sema::declareBuiltins(Context &ctx) {
  static constexpr Builtin functions[] = {
      {"len", "an array, a string or a map",
       "fn len(Array[T] | String | Map[K, V]) -> Int",
       "The number of elements, bytes or entries."},
      {"slice", "an array or a string",
       "fn slice(xs: Array[T] | String, lo: Int, hi: Int)",
       "The elements from `lo` up to `hi - 1`, in O(1)."},
      {"split", "an array or a string", "fn split(xs: Array[T] | String)",
       "The two parts cut at `len(xs) / 2`, in O(1)."},

      {"compact", "an array or a string", "fn compact(xs: Array[T] | String)",
       "The same value, in memory of just its own size."},
      {"fromBytes", "an array of `UInt8` or `Int`",
       "fn fromBytes(bytes: Array[UInt8] | Array[Int]) -> String",
       "The string with those bytes."},
      {"toSet", "an array of location names",
       "fn toSet(names: Array[Loc{B}]) -> LocSet{B}",
       "The set of those names."},
      {"members", "a `LocSet`", "fn members(set: LocSet{B}) -> Array[Loc{B}]",
       "The names, in an order that is the same at every location."},
      {"panic", "a string", "fn panic[T](message: String) -> T",
       "Ends the program with a run-time error."},
  };
  for (const Builtin &builtin : functions)
    ctx.prelude.values.add(builtin.name, {&builtin, {}});
  using enum Type::Kind;
  for (Type::Kind kind : {Int, Float, Bool, String, Int8, Int16, Int32, UInt8,
                          UInt16, UInt32, UInt64, Float32})
    ctx.prelude.types.add(
        ctx.program.arena.copy(toString(ctx.types.getSimple(kind))),
        {kind, {}});
  ctx.prelude.types.add("Array", {Array, {}});
}

/// The end of the name of the overload for `type`, as in `_lenArray`.
static std::string getOverloadSuffix(const Type *type) {
  if (isa<ArrayType>(type))
    return "Array";
  if (const auto *nominal = dyn_cast<NominalType>(type))
    return nominal->decl->isPrelude ? nominal->decl->name.str() : "?";
  return type->size == 1 && !type->hasBinder ? toString(type) : "?";
}

std::pair<const FunctionDecl *, SmallVector<GenericArg>>
sema::resolveBuiltin(Context &ctx, const Builtin *builtin, const Type *first,
                     SourceRange range) {
  std::string name = "_" + builtin->name.str();
  if (builtin->name == "panic")
    return {ctx.program.preludeFunctions.lookup(name), {}};

  if (builtin->name == "fromBytes") {
    // It takes Ints unless something says otherwise.
    const Type *element = ctx.unifier.makeUnknown(range, ctx.intType);
    ctx.unifier.unify(first, ctx.types.getArray(element));
    bool isBytes = requireKnown(ctx, element, range)->is(Type::Kind::UInt8);
    return {getPreludeFunction(ctx, name + (isBytes ? "UInt8" : "Int")), {}};
  }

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
    size_t arity = name == "slice" ? 3 : 1;
    checkArity(ctx, site.range, site.callee, 0, arity, nullptr);
    return makeError(ctx, site.range);
  }

  const Type *hint = nullptr;
  const auto *set = getExpected<NameType>(ctx, site.expected);
  const auto *pair = getExpected<TupleType>(ctx, site.expected);
  if (name == "slice" || name == "concat" || name == "compact" ||
      site.expected.type == ctx.errorType)
    hint = site.expected.type;
  else if (name == "split" && pair && !pair->isUnit())
    hint = pair->elements.front();
  else if (name == "fromBytes")
    hint = ctx.types.getArray(ctx.unifier.makeUnknown(site.range, ctx.intType));
  else if (name == "toSet" && set)
    hint = ctx.types.getArray(ctx.types.getName(Type::Kind::Loc, set->bound));
  if (site.checked.empty())
    site.checked = {
        check(ctx, site.args.front().value, Expectation::hint(hint))};
  const Expr *first = site.checked.front();

  // There is no overload to choose for an argument that never yields.
  const auto *unknown = dyn_cast<UnknownType>(ctx.unifier.resolve(first->type));
  if (unknown && unknown->diverges) {
    for (const auto &arg : site.args.drop_front(site.checked.size()))
      check(ctx, arg.value);
    return first;
  }
  auto [decl, written] =
      resolveBuiltin(ctx, builtin, first->type, first->range);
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

const Builtin *sema::getConcatBuiltin() {
  static constexpr Builtin concat{"concat", "arrays or strings", ""};
  return &concat;
}
