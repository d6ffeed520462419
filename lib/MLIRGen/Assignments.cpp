// Emits assignments. A part is moved out of its whole while it changes, so that
// nothing else refers to it and the update can happen in place.

#include "LocalGenerator.h"
#include "Numbers.h"

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Sema/Walk.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

/// Reads the field, the element or the map's value that `step` names.
Value LocalGenerator::emitStep(const sema::Expr *step, Value whole,
                               Value index) {
  Location loc = locate(step);
  if (const auto *field = dyn_cast<sema::FieldExpr>(step)) {
    if (isa<TupleType>(whole.getType()))
      return lam::TupleGetOp::create(builder, loc, whole, field->index);
    return lam::StructGetOp::create(builder, loc, typeOf(step), whole,
                                    field->index);
  }
  if (const auto *entry = cast<sema::IndexExpr>(step); entry->isKey)
    return callOnMap(entry, "_getMap", {whole, index});
  return lam::ArrayGetOp::create(builder, loc, whole, index);
}

/// Calls a function of the prelude that is generic as the entry's map is.
Value LocalGenerator::callOnMap(const sema::IndexExpr *entry,
                                StringRef function, ValueRange args) {
  const sema::Program &program = module.getProgram();
  sema::FunctionExpr callee;
  callee.decl = program.preludeFunctions.at(function);
  callee.args = cast<sema::NominalType>(entry->base->type)->args;
  callee.type = program.types.substitute(callee.decl->type,
                                         callee.decl->generics, callee.args);
  return emitDirectCall(locate(entry), &callee, args);
}

/// `whole` with the part that `step` names replaced. `computePart` gets the old
/// part only if it `takesPart`.
Value LocalGenerator::updateStep(const sema::Expr *step, Value whole,
                                 Value index, bool takesPart,
                                 ComputePart computePart) {
  Location loc = locate(step);
  auto unpack = [&](Value tuple) {
    SmallVector<Value> members;
    for (size_t position : llvm::seq(cast<TupleType>(tuple.getType()).size()))
      members.push_back(lam::TupleGetOp::create(builder, loc, tuple, position));
    return members;
  };

  const auto *field = dyn_cast<sema::FieldExpr>(step);
  if (field && isa<TupleType>(whole.getType())) {
    SmallVector<Value> members = unpack(whole);
    members[field->index] = computePart(members[field->index]);
    return lam::TupleMakeOp::create(builder, loc, members);
  }
  if (const auto *entry = dyn_cast<sema::IndexExpr>(step);
      entry && entry->isKey) {
    if (!takesPart)
      return callOnMap(entry, "insert", {whole, index, computePart(Value())});
    // The map, the entry's position and its value.
    SmallVector<Value> taken =
        unpack(callOnMap(entry, "_takeMap", {whole, index}));
    taken.back() = computePart(taken.back());
    return callOnMap(entry, "_putMap", taken);
  }

  Value part;
  if (takesPart) {
    Operation *take =
        field ? lam::StructTakeOp::create(builder, loc, whole.getType(),
                                          typeOf(field), whole, field->index)
                    .getOperation()
              : lam::ArrayTakeOp::create(builder, loc, whole, index);
    whole = take->getResult(0);
    part = take->getResult(1);
  }
  part = computePart(part);
  if (field)
    return lam::StructSetOp::create(builder, loc, whole, field->index, part);
  return lam::ArraySetOp::create(builder, loc, whole, index, part,
                                 /*unchecked=*/takesPart);
}

/// `computePart` gets the old part only if it `readsPart`.
Value LocalGenerator::updatePart(Value whole,
                                 ArrayRef<const sema::Expr *> steps,
                                 ArrayRef<Value> indices, bool readsPart,
                                 ComputePart computePart) {
  if (steps.empty())
    return computePart(whole);
  return updateStep(steps.front(), whole, indices.front(),
                    readsPart || steps.size() > 1, [&](Value part) {
                      return updatePart(part, steps.drop_front(),
                                        indices.drop_front(), readsPart,
                                        computePart);
                    });
}

/// Null for a step that is a field.
SmallVector<Value>
LocalGenerator::emitIndices(ArrayRef<const sema::Expr *> steps) {
  SmallVector<Value> indices;
  for (const sema::Expr *step : steps) {
    const auto *element = dyn_cast<sema::IndexExpr>(step);
    indices.push_back(element ? emit(element->index) : Value());
  }
  return indices;
}

/// Reads a place, and leaves a placeholder there.
Value LocalGenerator::emitMove(const sema::Expr *place) {
  sema::PlacePath path(place);
  SmallVector<Value> indices = emitIndices(path.steps);
  Value moved;
  bind(path.root, updatePart(lookup(path.root), path.steps, indices,
                             /*readsPart=*/true, [&](Value part) -> Value {
                               moved = part;
                               return lam::AbsentOp::create(
                                   builder, locate(place), part.getType());
                             }));
  return moved;
}

void LocalGenerator::emitAssign(const sema::AssignExpr *expr) {
  sema::PlacePath path(expr->place);
  SmallVector<Value> indices = emitIndices(path.steps);
  auto update = [&](bool readsPart, ComputePart computePart) {
    Value whole = updatePart(lookup(path.root), path.steps, indices, readsPart,
                             computePart);
    if (!isa<NameLoc>(whole.getLoc()))
      nameValue(whole, path.root);
    bind(path.root, whole);
  };
  auto emitValue = [&] {
    return expr->concat ? emitPieces(expr->value) : emit(ArrayRef(expr->value));
  };
  auto combine = [&](Value old, ValueRange pieces) {
    if (expr->concat)
      return append(locate(expr), expr->concat, old, expr->value, pieces);
    Value value = pieces.front();
    return expr->op
               ? createArithmetic(builder, locate(expr), *expr->op, old, value)
               : value;
  };
  if (mapMoves.earlyDrops.contains(expr))
    update(/*readsPart=*/false, [&](Value) -> Value {
      return lam::AbsentOp::create(builder, locate(expr), typeOf(expr->place));
    });
  // Whether each variable is the same from the first index to the end of the
  // value.
  bool isSteady =
      getAssigned(expr->place).empty() && getAssigned(expr->value).empty();

  // A map's value is moved out and put back with one probe.
  if (isSteady && llvm::any_of(path.steps, sema::isMapEntry)) {
    if (auto reads = sema::findReadsOfTakenPlace(expr)) {
      return update(/*readsPart=*/true, [&](Value part) {
        for (const sema::Expr *read : *reads)
          takenReads[read] = part;
        return combine(part, emitValue());
      });
    }
  }

  // In `a[i] = push(a[i], x)`, the call gets the only reference to the part.
  const auto *call = dyn_cast<sema::CallExpr>(expr->value);
  if (call && !expr->op && !path.steps.empty() && isSteady) {
    const auto *callee = dyn_cast<sema::FunctionExpr>(call->callee);
    const auto *same = llvm::find_if(call->args, [&](const sema::Expr *arg) {
      return sema::isSameValue(arg, expr->place);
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
  SmallVector<Value> pieces = emitValue();
  if (expr->concat && !llvm::is_contained(getAssigned(expr->value), path.root))
    return update(/*readsPart=*/true,
                  [&](Value part) { return combine(part, pieces); });
  Value value = combine(old, pieces);
  // If the value took the key out of the map, `m[k] += 1` still needs it.
  bool needsKey =
      expr->op && !path.steps.empty() && sema::isMapEntry(path.steps.back());
  update(/*readsPart=*/needsKey, [&](Value) { return value; });
}
