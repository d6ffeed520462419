// Walks over the typed tree of the local layer.

#include "lamfork/Sema/Walk.h"

#include <algorithm>

using namespace lamfork;
using namespace lamfork::sema;

void sema::forEachOperand(const Expr *expr,
                          llvm::function_ref<void(const Expr *)> visit) {
  auto each = [&](ArrayRef<const Expr *> operands) {
    for (const Expr *operand : operands)
      if (operand)
        visit(operand);
  };
  using enum Expr::Kind;
  switch (expr->kind) {
  case Int:
  case Float:
  case Bool:
  case String:
  case Variable:
  case Const:
  case Function:
  case Name:
  case Lambda:
  case Break:
  case Continue:
  case Unreachable:
  case Error:
    return;
  case Interpolation:
    return each(cast<InterpolationExpr>(expr)->parts);
  case Tuple:
    return each(cast<TupleExpr>(expr)->elements);
  case Array:
    return each(cast<ArrayExpr>(expr)->elements);
  case Construct:
    return each(cast<ConstructExpr>(expr)->fields);
  case Field:
    return each(cast<FieldExpr>(expr)->base);
  case Index:
    return each({cast<IndexExpr>(expr)->base, cast<IndexExpr>(expr)->index});
  case Unary:
    return each(cast<UnaryExpr>(expr)->operand);
  case Convert:
    return each(cast<ConvertExpr>(expr)->operand);
  case Binary:
    return each({cast<BinaryExpr>(expr)->left, cast<BinaryExpr>(expr)->right});
  case Call:
    each(cast<CallExpr>(expr)->callee);
    return each(cast<CallExpr>(expr)->args);
  case Block:
    each(cast<BlockExpr>(expr)->statements);
    return each(cast<BlockExpr>(expr)->result);
  case If: {
    const auto *branch = cast<IfExpr>(expr);
    return each({branch->condition, branch->thenBranch, branch->elseBranch});
  }
  case Match:
    each(cast<MatchExpr>(expr)->scrutinee);
    for (const MatchExpr::Arm &arm : cast<MatchExpr>(expr)->arms)
      each(arm.body);
    return;
  case Return:
    return each(cast<ReturnExpr>(expr)->value);
  case Let:
    return each(cast<LetExpr>(expr)->value);
  case Assign:
    return each({cast<AssignExpr>(expr)->place, cast<AssignExpr>(expr)->value});
  case While:
    return each(
        {cast<WhileExpr>(expr)->condition, cast<WhileExpr>(expr)->body});
  case For: {
    const auto *loop = cast<ForExpr>(expr);
    return each({loop->source, loop->limit, loop->body});
  }
  }
}

SmallVector<const Expr *, 4> sema::getOperands(const Expr *expr) {
  SmallVector<const Expr *, 4> operands;
  forEachOperand(expr,
                 [&](const Expr *operand) { operands.push_back(operand); });
  return operands;
}

ArrayRef<const Pattern *> sema::getSubpatterns(const Pattern *pattern) {
  if (const auto *tuple = dyn_cast<TuplePattern>(pattern))
    return tuple->elements;
  if (const auto *construct = dyn_cast<ConstructPattern>(pattern))
    return construct->fields;
  return {};
}

void sema::forEachVariable(const Pattern *pattern,
                           llvm::function_ref<void(const Variable *)> visit) {
  if (const auto *bind = dyn_cast<BindPattern>(pattern))
    visit(bind->variable);
  for (const Pattern *part : getSubpatterns(pattern))
    forEachVariable(part, visit);
}

PlacePath::PlacePath(const Expr *place) {
  while (!isa<VariableExpr>(place)) {
    steps.push_back(place);
    const auto *field = dyn_cast<FieldExpr>(place);
    place = field ? field->base : cast<IndexExpr>(place)->base;
  }
  std::reverse(steps.begin(), steps.end());
  root = cast<VariableExpr>(place)->variable;
}
