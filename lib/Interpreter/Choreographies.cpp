// Evaluates choreographies. A value is computed once for all of its holders, so
// a send changes nothing and is only recorded.

#include "Evaluator.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::interp;
using namespace lamfork::sema;

static Value makeClosure(const ChoreoDecl *decl, const Variable *self = nullptr,
                         Frame captured = Frame()) {
  Closure closure;
  closure.choreography = decl;
  closure.self = self;
  closure.captured = std::move(captured);
  return Value::ofClosure(std::move(closure));
}

static bool hasOwnValues(const Type *type) {
  bool found = false;
  forEachPart(type, [&](const Type *part) {
    const auto *located = dyn_cast<LocatedType>(part);
    found |= located && located->isEach && !located->local->isUnit();
  });
  return found;
}

/// Keeps the own values of those who still hold it.
Value Evaluator::narrow(const Value &value, const Type *type,
                        const Frame &frame) {
  Values parts;
  if (const auto *tuple = dyn_cast<TupleType>(type)) {
    for (auto [index, element] : llvm::enumerate(tuple->elements))
      parts.push_back(narrow(value.getPart(index), element, frame));
    return Value::ofTuple(std::move(parts));
  }
  if (!value.is(Value::Kind::Each) || !isa<LocatedType>(type))
    return value;
  Locations holders = resolve(cast<LocatedType>(type)->holders, frame);
  for (LocationId holder : holders)
    parts.push_back(value.getOwn(holder));
  return Value::ofEach(holders, std::move(parts));
}

Locations Evaluator::resolve(LocationSet set, const Frame &frame) const {
  if (set.isAll())
    return frame.present;
  Locations members;
  for (const Binder *name : set.getNames())
    members.append(resolve(name, frame));
  llvm::sort(members);
  members.erase(llvm::unique(members), members.end());
  return members;
}

bool Evaluator::checkAlive(ArrayRef<LocationId> actors, SourceRange range) {
  for (LocationId actor : actors) {
    if (!alive.contains(actor)) {
      here = actor;
      fail(range, "internal error: a thread that has ended would act");
    }
  }
  return !isUnwinding();
}

Evaluator::Values Evaluator::evaluate(ArrayRef<const ChoreoExpr *> exprs,
                                      Frame &frame) {
  Values values;
  for (const ChoreoExpr *expr : exprs)
    values.push_back(evaluate(expr, frame));
  return values;
}

Value Evaluator::evaluate(const ChoreoExpr *expr, Frame &frame, bool isTail) {
  if (isUnwinding())
    return {};
  switch (expr->kind) {
  case ChoreoExpr::Kind::Literal:
    return evaluate(cast<LiteralChoreo>(expr)->value, frame);
  case ChoreoExpr::Kind::Compute:
    return evaluateCompute(cast<ComputeChoreo>(expr), frame, nullptr);
  case ChoreoExpr::Kind::Variable:
    return frame.variables.lookup(cast<VariableChoreo>(expr)->variable);
  case ChoreoExpr::Kind::Item:
    return makeClosure(cast<ItemChoreo>(expr)->decl);
  case ChoreoExpr::Kind::Closure: {
    const auto *closure = cast<ClosureChoreo>(expr);
    Frame captured;
    captured.names = frame.names;
    captured.numberTypes = frame.numberTypes;
    captured.site = frame.site;
    for (const Variable *variable : closure->captures)
      captured.variables[variable] = frame.variables.lookup(variable);
    return makeClosure(closure->decl, closure->self, std::move(captured));
  }
  case ChoreoExpr::Kind::Instantiate: {
    const auto *instance = cast<InstantiateChoreo>(expr);
    return instantiate(evaluate(instance->callee, frame), instance->generics,
                       frame);
  }
  case ChoreoExpr::Kind::Call:
    return evaluateCall(cast<CallChoreo>(expr), frame, isTail);
  case ChoreoExpr::Kind::Tuple:
    return Value::ofTuple(evaluate(cast<TupleChoreo>(expr)->elements, frame));
  case ChoreoExpr::Kind::Construct: {
    const auto *construct = cast<ConstructChoreo>(expr);
    return Value::ofVariant(construct->variant,
                            evaluate(construct->fields, frame));
  }
  case ChoreoExpr::Kind::Narrow: {
    const ChoreoExpr *operand = cast<NarrowChoreo>(expr)->operand;
    if (!hasOwnValues(operand->type))
      return evaluate(operand, frame, isTail);
    return narrow(evaluate(operand, frame), expr->type, frame);
  }
  case ChoreoExpr::Kind::Collective:
    return evaluateCollective(cast<CollectiveChoreo>(expr), frame);
  case ChoreoExpr::Kind::Send: {
    const auto *send = cast<SendChoreo>(expr);
    Value value = evaluate(send->value, frame);
    transmit(makeEvent(Event::Kind::Send, {}, {}, abbreviate(value)),
             send->sender, send->recipients, frame, send->arrowRange);
    return value;
  }
  case ChoreoExpr::Kind::Block:
    return evaluateBlock(cast<BlockChoreo>(expr), frame, isTail);
  case ChoreoExpr::Kind::If:
    return evaluateIf(cast<IfChoreo>(expr), frame, isTail);
  case ChoreoExpr::Kind::Match:
    return evaluateMatch(cast<MatchChoreo>(expr), frame, isTail);
  case ChoreoExpr::Kind::Let: {
    Value value = evaluate(cast<LetChoreo>(expr)->value, frame);
    if (!isUnwinding())
      match(cast<LetChoreo>(expr)->pattern, std::move(value), frame);
    break;
  }
  case ChoreoExpr::Kind::Assign: {
    const auto *assign = cast<AssignChoreo>(expr);
    const auto *compute = dyn_cast<ComputeChoreo>(assign->value);
    Value value = compute ? evaluateCompute(compute, frame, assign->variable)
                          : evaluate(assign->value, frame);
    frame.variables[assign->variable] = std::move(value);
    break;
  }
  case ChoreoExpr::Kind::Fork:
    evaluateFork(cast<ForkChoreo>(expr), frame);
    break;
  case ChoreoExpr::Kind::LetName: {
    const auto *let = cast<LetNameChoreo>(expr);
    Value value = evaluate(let->value, frame);
    LocationSet holders = cast<LocatedType>(let->value->type)->holders;
    bool isKnown = !isUnwinding() && !resolve(holders, frame).empty();
    frame.names[let->name] = isKnown ? value.getLocations() : Locations();
    break;
  }
  case ChoreoExpr::Kind::Select: {
    const auto *select = cast<SelectChoreo>(expr);
    transmit(makeEvent(Event::Kind::Select, {}, select->label.str()),
             select->sender, select->recipients, frame, select->range);
    break;
  }
  case ChoreoExpr::Kind::While:
    evaluateWhile(cast<WhileChoreo>(expr), frame);
    break;
  case ChoreoExpr::Kind::For:
    evaluateFor(cast<ForChoreo>(expr), frame);
    break;
  case ChoreoExpr::Kind::Error:
    llvm_unreachable("a checked program has no errors");
  }
  return Value::unit();
}
