// Reads and assigns the parts of values.

#include "Evaluator.h"

#include "lamfork/Sema/Places.h"
#include "lamfork/Sema/Walk.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::interp;
using namespace lamfork::sema;

/// A list in braces would copy the values, and so make them shared.
template <typename... Parts>
static std::vector<Value> moveAll(Parts &&...parts) {
  std::vector<Value> values;
  (values.push_back(std::forward<Parts>(parts)), ...);
  return values;
}

/// `index` is a field's position, an element's index or a key.
Value Evaluator::readStep(const Expr *step, const Value &whole,
                          const Value &index, const Frame &frame) {
  SourceRange site = getSite(frame, step->range);
  if (isMapEntry(step))
    return callPrelude("_getMap", {whole, index}, site);
  if (!checkIndex(whole, index.getInt(), site))
    return {};
  if (whole.is(Value::Kind::String))
    return Value::ofInt(whole.getString().bytes_begin()[index.getInt()]);
  return whole.getPart(index.getInt());
}

/// Applies `change` to the part that `steps` lead to. A last step that is a key
/// must be in its map if `change` `readsPart`.
void Evaluator::updatePart(Value &whole, Steps steps, ArrayRef<Value> indices,
                           bool readsPart, const Frame &frame,
                           llvm::function_ref<void(Value &)> change) {
  if (isUnwinding())
    return;
  if (steps.empty())
    return change(whole);
  auto descend = [&](Value &part) {
    updatePart(part, steps.drop_front(), indices.drop_front(), readsPart, frame,
               change);
  };
  const Value &index = indices.front();
  SourceRange site = getSite(frame, steps.front()->range);
  if (!isMapEntry(steps.front())) {
    if (checkIndex(whole, index.getInt(), site))
      descend(whole.getMutablePart(index.getInt()));
  } else if (steps.size() == 1 && !readsPart) {
    Value value;
    change(value);
    whole = callPrelude(
        "insert", moveAll(std::move(whole), index, std::move(value)), site);
  } else {
    // The map, the entry's position and its value.
    Values taken =
        callPrelude("_takeMap", moveAll(std::move(whole), index), site)
            .getParts()
            .vec();
    if (isUnwinding())
      return;
    descend(taken.back());
    whole = callPrelude("_putMap", std::move(taken), site);
  }
}

Value Evaluator::evaluateAssign(const AssignExpr *expr, Frame &frame) {
  PlacePath path(expr->place);
  SmallVector<Value, 2> indices;
  for (const Expr *step : path.steps) {
    const auto *field = dyn_cast<FieldExpr>(step);
    indices.push_back(field ? Value::ofInt(field->index)
                            : evaluate(cast<IndexExpr>(step)->index, frame));
  }

  Value old;
  if (expr->op) {
    old = frame.variables.lookup(path.root);
    for (auto [step, index] : llvm::zip_equal(path.steps, indices))
      old = readStep(step, old, index, frame);
  }
  Value value = evaluate(expr->value, frame);
  SourceRange site = getSite(frame, expr->range);
  if (expr->op && !expr->concat)
    value = applyArithmetic(*expr->op, old, value, site);
  updatePart(frame.variables[path.root], path.steps, indices,
             expr->op.has_value(), frame, [&](Value &part) {
               if (!expr->concat) {
                 part = std::move(value);
                 return;
               }
               // Without the place's reference, the old value can grow where it
               // is.
               part = {};
               part = callFunction(expr->concat->decl,
                                   moveAll(std::move(old), std::move(value)),
                                   site);
             });
  return Value::unit();
}
