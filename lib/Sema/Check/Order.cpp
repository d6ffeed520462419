// Decides in which order siblings are checked. A literal takes its type from
// the others, so it comes after them. Evaluation stays from left to right.

#include "Check/Order.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

/// Each sibling of a literal may get a copy of its type.
static constexpr unsigned largestLiteralType = 64;

/// The parts of `expr` that make it a literal if all of them are. None if it
/// cannot be one.
static SmallVector<const syntax::Expr *, 2>
getValueSources(const syntax::Expr *expr) {
  if (const auto *unary = dyn_cast<syntax::UnaryExpr>(expr))
    return {unary->operand};
  if (const auto *binary = dyn_cast<syntax::BinaryExpr>(expr)) {
    if (isShift(binary->op))
      return {binary->left};
    if (binary->op >= BinaryOp::BitOr)
      return {binary->right, binary->left};
  }
  if (const auto *array = dyn_cast<syntax::ArrayExpr>(expr))
    return llvm::to_vector<2>(array->elements);
  if (const auto *tuple = dyn_cast<syntax::TupleExpr>(expr))
    return llvm::to_vector<2>(tuple->elements);
  if (const auto *block = dyn_cast<syntax::BlockExpr>(expr);
      block && block->result)
    return {block->result};
  if (const auto *branch = dyn_cast<syntax::IfExpr>(expr);
      branch && branch->elseBranch)
    return {branch->thenBranch, branch->elseBranch};
  if (const auto *compute = dyn_cast<syntax::ComputeExpr>(expr))
    return {compute->body};
  if (const auto *send = dyn_cast<syntax::SendExpr>(expr))
    return {send->value};
  SmallVector<const syntax::Expr *, 2> bodies;
  if (const auto *match = dyn_cast<syntax::MatchExpr>(expr))
    for (const syntax::MatchExpr::Arm &arm : match->arms)
      bodies.push_back(arm.body);
  return bodies;
}

const Type *sema::getLiteralType(Context &ctx, const syntax::Expr *expr) {
  if (isa<syntax::IntExpr, syntax::FloatExpr>(expr))
    return isa<syntax::IntExpr>(expr) ? ctx.intType : ctx.floatType;
  // Each link of a long chain asks about the rest of it.
  if (auto known = ctx.item->literalTypes.find(expr);
      known != ctx.item->literalTypes.end())
    return known->second;
  SmallVector<const syntax::Expr *, 2> sources = getValueSources(expr);
  if (sources.empty())
    return nullptr;
  SmallVector<const Type *, 2> types;
  for (const syntax::Expr *source : sources)
    if (!types.emplace_back(getLiteralType(ctx, source)))
      return ctx.item->literalTypes[expr] = nullptr;
  const Type *type = types.back();
  if (isa<syntax::ArrayExpr>(expr))
    type = ctx.types.getArray(type);
  else if (isa<syntax::TupleExpr>(expr))
    type = ctx.types.getTuple(types);
  return ctx.item->literalTypes[expr] =
             type->size <= largestLiteralType ? type : nullptr;
}

const Type *sema::makeLiteralHint(Context &ctx, const Type *literal,
                                  SourceRange range) {
  if (!literal || isNumber(literal))
    return ctx.unifier.makeUnknown(range, literal);
  return ctx.types.rebuild(
      literal,
      [&](const Type *part) { return makeLiteralHint(ctx, part, range); },
      [](LocationSet set) { return set; });
}

SmallVector<size_t>
sema::orderAlternatives(Context &ctx, ArrayRef<const syntax::Expr *> exprs) {
  SmallVector<size_t> order;
  SmallVector<size_t> literals;
  for (auto [i, expr] : llvm::enumerate(exprs))
    (getLiteralType(ctx, expr) ? literals : order).push_back(i);
  order.append(literals);
  return order;
}

static bool mentionsAny(const Type *type, ArrayRef<const Type *> params) {
  bool found = llvm::is_contained(params, type);
  if (type->hasBinder)
    forEachChild(type, [&](const Type *part) {
      found = found || mentionsAny(part, params);
    });
  return found;
}

/// The lambda that `expr` is or computes, or null.
static const syntax::LambdaExpr *getLambda(const syntax::Expr *expr) {
  const auto *compute = dyn_cast<syntax::ComputeExpr>(expr);
  return dyn_cast<syntax::LambdaExpr>(compute ? compute->body : expr);
}

/// Whether a parameter of `lambda`, given for `declared`, which may be null,
/// gets its type from one of `params`.
static bool needsAny(const syntax::LambdaExpr *lambda,
                     const FunctionType *declared,
                     ArrayRef<const Type *> params) {
  if (!declared)
    return true;
  for (auto [written, type] : llvm::zip(lambda->params, declared->params))
    if (!written.type && mentionsAny(type, params))
      return true;
  return false;
}

SmallVector<size_t>
sema::orderArguments(Context &ctx, ArrayRef<syntax::CallExpr::Argument> args,
                     ArrayRef<const Type *> params, GenericSolver &solver) {
  enum Turn : uint8_t { Ordinary, BeforeLiterals, Literal, AfterLiterals };
  SmallVector<Turn> turns(args.size(), Ordinary);
  SmallVector<const Type *> undecided;
  for (auto [arg, param, turn] : llvm::zip(args, params, turns)) {
    const Type *fallback =
        solver.isOpen(param) ? getLiteralType(ctx, arg.value) : nullptr;
    const Type *declared = stripHolders(param);
    while (llvm::isa_and_present<ArrayType>(fallback) &&
           isa<ArrayType>(declared)) {
      fallback = cast<ArrayType>(fallback)->element;
      declared = cast<ArrayType>(declared)->element;
    }
    if (!fallback || !isNumber(fallback))
      continue;
    turn = Literal;
    undecided.push_back(declared);
    solver.expectLiteral(declared, fallback);
  }
  Turn latest = Ordinary;
  for (auto [arg, param, turn] : llvm::zip(args, params, turns)) {
    const auto *function = dyn_cast<FunctionType>(stripHolders(param));
    bool bearsOnLiteral = mentionsAny(param, undecided);
    if (turn == Literal ||
        (bearsOnLiteral && !function && !getLambda(arg.value)))
      continue;
    if (const syntax::LambdaExpr *lambda = getLambda(arg.value);
        lambda && bearsOnLiteral)
      latest = std::max(latest, needsAny(lambda, function, undecided)
                                    ? AfterLiterals
                                    : BeforeLiterals);
    // What follows a lambda that waits may need the type that it gives.
    turn = latest;
  }
  SmallVector<size_t> order;
  for (Turn now : {Ordinary, BeforeLiterals, Literal, AfterLiterals})
    for (auto [i, turn] : llvm::enumerate(turns))
      if (turn == now)
        order.push_back(i);
  return order;
}
