// Emits assignments. A part is moved out of its whole while it changes, so that
// nothing else refers to it and the update can happen in place.

#include "LocalGenerator.h"

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Sema/Walk.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

/// Whether both are written alike and have no effect, so that they are the same
/// value as long as no variable is assigned.
static bool isSame(const sema::Expr *left, const sema::Expr *right) {
  if (left->kind != right->kind)
    return false;
  if (const auto *read = dyn_cast<sema::VariableExpr>(left))
    return read->variable == cast<sema::VariableExpr>(right)->variable;
  if (const auto *constant = dyn_cast<sema::ConstExpr>(left))
    return constant->decl == cast<sema::ConstExpr>(right)->decl;
  if (const auto *integer = dyn_cast<sema::IntExpr>(left))
    return integer->value == cast<sema::IntExpr>(right)->value;
  if (const auto *field = dyn_cast<sema::FieldExpr>(left)) {
    const auto *other = cast<sema::FieldExpr>(right);
    return field->index == other->index && isSame(field->base, other->base);
  }
  if (const auto *element = dyn_cast<sema::IndexExpr>(left)) {
    const auto *other = cast<sema::IndexExpr>(right);
    return isSame(element->base, other->base) &&
           isSame(element->index, other->index);
  }
  if (const auto *binary = dyn_cast<sema::BinaryExpr>(left)) {
    const auto *other = cast<sema::BinaryExpr>(right);
    return binary->op == other->op && isSame(binary->left, other->left) &&
           isSame(binary->right, other->right);
  }
  return false;
}

/// Reads the field or the element that `step` names.
Value LocalGenerator::emitStep(const sema::Expr *step, Value whole,
                               Value index) {
  if (const auto *field = dyn_cast<sema::FieldExpr>(step))
    return lam::StructGetOp::create(builder, locate(step), typeOf(step), whole,
                                    field->index);
  return lam::ArrayGetOp::create(builder, locate(step), whole, index);
}

/// `computePart` gets the old part only if it `readsPart`.
Value LocalGenerator::updatePart(Value whole,
                                 ArrayRef<const sema::Expr *> steps,
                                 ArrayRef<Value> indices, bool readsPart,
                                 ComputePart computePart) {
  if (steps.empty())
    return computePart(whole);
  Location loc = locate(steps.front());
  const auto *field = dyn_cast<sema::FieldExpr>(steps.front());
  bool takesPart = readsPart || steps.size() > 1;

  Value part;
  if (takesPart) {
    Operation *take =
        field ? lam::StructTakeOp::create(builder, loc, whole.getType(),
                                          typeOf(field), whole, field->index)
                    .getOperation()
              : lam::ArrayTakeOp::create(builder, loc, whole, indices.front());
    whole = take->getResult(0);
    part = take->getResult(1);
  }
  part = updatePart(part, steps.drop_front(), indices.drop_front(), readsPart,
                    computePart);
  if (field)
    return lam::StructSetOp::create(builder, loc, whole, field->index, part);
  return lam::ArraySetOp::create(builder, loc, whole, indices.front(), part,
                                 /*unchecked=*/takesPart);
}

void LocalGenerator::emitAssign(const sema::AssignExpr *expr) {
  sema::PlacePath path(expr->place);
  SmallVector<Value> indices;
  for (const sema::Expr *step : path.steps) {
    const auto *element = dyn_cast<sema::IndexExpr>(step);
    indices.push_back(element ? emit(element->index) : Value());
  }
  auto update = [&](bool readsPart, ComputePart computePart) {
    bind(path.root, updatePart(lookup(path.root), path.steps, indices,
                               readsPart, computePart));
  };

  // In `a[i] = push(a[i], x)`, the call gets the only reference to the part.
  const auto *call = dyn_cast<sema::CallExpr>(expr->value);
  if (call && !expr->op && !path.steps.empty() && getAssigned(call).empty()) {
    const auto *callee = dyn_cast<sema::FunctionExpr>(call->callee);
    const auto *same = llvm::find_if(call->args, [&](const sema::Expr *arg) {
      return isSame(arg, expr->place);
    });
    if (callee && same != call->args.end()) {
      SmallVector<Value> args = emit(call->args);
      return update(/*readsPart=*/true, [&](Value part) {
        args[same - call->args.begin()] = part;
        return emitDirectCall(locate(call), callee, args);
      });
    }
  }

  Value old = lookup(path.root);
  if (expr->op)
    for (auto [step, index] : llvm::zip_equal(path.steps, indices))
      old = emitStep(step, old, index);
  Value value = emit(expr->value);
  if (expr->op)
    value = emitArithmetic(locate(expr), *expr->op, old, value);
  update(/*readsPart=*/false, [&](Value) { return value; });
}
