// Walks over the typed tree of the local layer.

#include "lamfork/Sema/Walk.h"

#include "llvm/ADT/TypeSwitch.h"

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
  llvm::TypeSwitch<const Expr *>(expr)
      .Case([&](const InterpolationExpr *e) { each(e->parts); })
      .Case<TupleExpr, ArrayExpr>([&](const auto *e) { each(e->elements); })
      .Case([&](const ConstructExpr *e) { each(e->fields); })
      .Case([&](const FieldExpr *e) { each(e->base); })
      .Case([&](const IndexExpr *e) { each({e->base, e->index}); })
      .Case([&](const UnaryExpr *e) { each(e->operand); })
      .Case([&](const BinaryExpr *e) { each({e->left, e->right}); })
      .Case([&](const CallExpr *e) {
        each(e->callee);
        each(e->args);
      })
      .Case([&](const BlockExpr *e) {
        each(e->statements);
        each(e->result);
      })
      .Case([&](const IfExpr *e) {
        each({e->condition, e->thenBranch, e->elseBranch});
      })
      .Case([&](const MatchExpr *e) {
        each(e->scrutinee);
        for (const MatchExpr::Arm &arm : e->arms)
          each(arm.body);
      })
      .Case<ReturnExpr, LetExpr>([&](const auto *e) { each(e->value); })
      .Case([&](const AssignExpr *e) { each({e->place, e->value}); })
      .Case([&](const WhileExpr *e) { each({e->condition, e->body}); })
      .Case([&](const ForExpr *e) { each({e->source, e->limit, e->body}); });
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
