// Evaluates choreographies. A value is computed once for all of its holders, so
// a send changes nothing and is only recorded.

#include "Evaluator.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace lamfork;
using namespace lamfork::interp;
using namespace lamfork::sema;

/// As many as a compiled program may have alive, unless it is told otherwise.
static constexpr int64_t maxGroupSize = 2'000'000;

static Event makeEvent(Event::Kind kind, Locations actors,
                       std::string text = {}, std::string value = {}) {
  return {kind, std::move(actors), {}, std::move(text), std::move(value)};
}

static Value makeClosure(const ChoreoDecl *decl, const Variable *self = nullptr,
                         Frame captured = Frame()) {
  Closure closure;
  closure.choreography = decl;
  closure.self = self;
  closure.captured = std::move(captured);
  return Value::ofClosure(std::move(closure));
}

/// Whether all that a value of the type can be is `()`.
static bool isUnit(const Type *type) { return stripHolders(type)->isUnit(); }

static bool hasOwnValues(const Type *type) {
  bool found = false;
  forEachPart(type, [&](const Type *part) {
    const auto *located = dyn_cast<LocatedType>(part);
    found |= located && located->isEach && !isUnit(located);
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

//===----------------------------------------------------------------------===//
// Steps
//===----------------------------------------------------------------------===//

/// The source text on one line, cut short if it is long.
static std::string summarize(const Expr *expr, const SourceManager &sources) {
  StringRef source = sources.getText(expr->range);
  if (source.starts_with("(") &&
      !isa<TupleExpr, CallExpr, IndexExpr, FieldExpr>(expr))
    source = source.drop_front().drop_back();
  SmallVector<StringRef> words;
  llvm::SplitString(source.take_front(8 * Event::TextLimit), words);
  return shorten(llvm::join(words, " "), Event::TextLimit);
}

/// The result will replace the variable `overwritten`, if that is not null.
Value Evaluator::evaluateCompute(const ComputeChoreo *expr, Frame &frame,
                                 const Variable *overwritten) {
  Locations actors = resolve(expr->where, frame);
  if (actors.empty() || !checkAlive(actors, expr->range))
    return {};
  SmallVector<const Variable *> kept(expr->captures);
  llvm::erase(kept, overwritten);
  lastUses.analyze(expr->body, kept);
  bool usesOwnValues =
      llvm::any_of(expr->captures, [&](const Variable *variable) {
        return frame.variables.lookup(variable).is(Value::Kind::Each);
      });
  if (expr->isEach || usesOwnValues)
    return evaluateAtEach(expr, frame, actors);
  return compute(expr, frame, std::move(actors));
}

Value Evaluator::evaluateAtEach(const ComputeChoreo *expr, const Frame &frame,
                                const Locations &actors) {
  Frame own;
  own.numberTypes = frame.numberTypes;
  own.site = frame.site;
  for (const Binder *name : expr->names)
    own.names[name] = resolve(name, frame);
  Values results;
  for (LocationId actor : actors) {
    for (const Variable *variable : expr->captures)
      own.variables[variable] = frame.variables.lookup(variable).getOwn(actor);
    results.push_back(compute(expr, own, {actor}));
    if (isUnwinding())
      return {};
  }
  return Value::ofEach(actors, std::move(results));
}

Value Evaluator::compute(const ComputeChoreo *expr, Frame &frame,
                         Locations actors) {
  here = actors.front();
  hasPrinted = false;
  Value value = evaluate(expr->body, frame);
  if (options.observer && !(hasPrinted && isUnit(expr->type)))
    record(makeEvent(Event::Kind::Compute, std::move(actors),
                     summarize(expr->body, sources), abbreviate(value)));
  return value;
}

/// Records a message from `sender` to each recipient but itself.
void Evaluator::transmit(Event event, const Binder *sender,
                         LocationSet recipients, const Frame &frame,
                         SourceRange range) {
  event.actors = resolve(sender, frame);
  if (event.actors.empty())
    return;
  event.peers = resolve(recipients, frame);
  llvm::erase(event.peers, event.actors.front());
  if (checkAlive(event.actors, range) && checkAlive(event.peers, range) &&
      !event.peers.empty())
    record(std::move(event));
}

void Evaluator::evaluateFork(const ForkChoreo *expr, Frame &frame) {
  int64_t count = expr->count ? evaluate(expr->count, frame).getInt() : 1;
  Event event = makeEvent(Event::Kind::Fork, resolve(expr->parent, frame),
                          expr->thread->name.str());
  frame.names.erase(expr->thread);
  if (event.actors.empty() || !checkAlive(event.actors, expr->range))
    return;
  if (count > maxGroupSize) {
    fail(getSite(frame, expr->range), "too many threads for the interpreter");
    return;
  }
  for (; count > 0; --count) {
    LocationId thread = ++lastLocation;
    alive.insert(thread);
    frame.names[expr->thread].push_back(thread);
    frame.present.push_back(thread);
    event.peers = {thread};
    record(event);
  }
  transmit(makeEvent(Event::Kind::Send, {}, {},
                     "the name " + expr->thread->name.str()),
           expr->parent, expr->told, frame, expr->range);
}

Value Evaluator::instantiate(const Value &callee, ArrayRef<GenericArg> generics,
                             const Frame &frame) {
  if (generics.empty() || !callee.is(Value::Kind::Closure))
    return callee;
  Closure instance = callee.getClosure();
  for (auto [parameter, argument] :
       llvm::zip_equal(instance.choreography->generics, generics))
    if (!parameter->isType())
      instance.captured.names[parameter] = resolve(argument.set, frame);
  bindNumbers(instance.choreography->generics, generics, frame,
              instance.captured.numberTypes);
  return Value::ofClosure(std::move(instance));
}

Value Evaluator::evaluateCall(const CallChoreo *expr, Frame &frame,
                              bool isTail) {
  Call call;
  call.closure =
      instantiate(evaluate(expr->callee, frame), expr->generics, frame);
  call.arguments = evaluate(expr->args, frame);
  call.site = getSite(frame, expr->range);
  call.team = resolve(expr->team, frame);
  if (call.team.empty() || !checkAlive(call.team, expr->range))
    return {};
  here = call.team.front();
  record(makeEvent(Event::Kind::Control, call.team));
  return finishCall(std::move(call), isTail);
}

Value Evaluator::evaluateBlock(const BlockChoreo *expr, Frame &frame,
                               bool isTail) {
  // The block's threads end after it, so with any there is no tail position.
  size_t outsiders = frame.present.size();
  auto canLeave = [&] { return isTail && frame.present.size() == outsiders; };
  for (const ChoreoExpr *statement : expr->statements) {
    bool givesResult = !expr->result && statement == expr->statements.back() &&
                       isUnit(statement->type);
    evaluate(statement, frame, canLeave() && givesResult);
    if (isUnwinding())
      return {};
  }
  Value result =
      expr->result ? evaluate(expr->result, frame, canLeave()) : Value::unit();
  while (frame.present.size() > outsiders) {
    LocationId thread = frame.present.pop_back_val();
    alive.erase(thread);
    record(makeEvent(Event::Kind::End, {thread}));
  }
  return result;
}

//===----------------------------------------------------------------------===//
// Branches and loops
//===----------------------------------------------------------------------===//

/// The holders take the way `label`, and notify of it. Returns whether the run
/// goes on.
bool Evaluator::decide(const BranchChoreo *branch, const llvm::Twine &label,
                       const Frame &frame) {
  Locations holders = resolve(branch->holders, frame);
  if (!checkAlive(holders, branch->keywordRange))
    return false;
  record(makeEvent(Event::Kind::Control, std::move(holders)));
  if (branch->notifier)
    transmit(makeEvent(Event::Kind::Select, {}, label.str()), branch->notifier,
             branch->notified, frame, branch->notifyRange);
  return !isUnwinding();
}

Value Evaluator::evaluateIf(const IfChoreo *expr, Frame &frame, bool isTail) {
  bool holds = evaluate(expr->condition, frame).getInt() ||
               resolve(expr->holders, frame).empty();
  decide(expr, holds ? "(then)" : "(else)", frame);
  const ChoreoExpr *taken = holds ? expr->thenBranch : expr->elseBranch;
  return taken ? evaluate(taken, frame, isTail) : Value::unit();
}

Value Evaluator::evaluateMatch(const MatchChoreo *expr, Frame &frame,
                               bool isTail) {
  Value value = evaluate(expr->scrutinee, frame);
  if (isUnwinding() || resolve(expr->holders, frame).empty())
    value = {};
  for (auto [index, arm] : llvm::enumerate(expr->arms)) {
    if (match(arm.pattern, value, frame)) {
      decide(expr, "(arm " + llvm::Twine(index + 1) + ")", frame);
      return evaluate(arm.body, frame, isTail);
    }
  }
  llvm_unreachable("the arms cover every value");
}

void Evaluator::evaluateWhile(const WhileChoreo *expr, Frame &frame) {
  bool isHeld = !resolve(expr->holders, frame).empty();
  while (evaluate(expr->condition, frame).getInt() && isHeld &&
         decide(expr, "(again)", frame))
    evaluate(expr->body, frame);
  decide(expr, "(done)", frame);
}

void Evaluator::evaluateFor(const ForChoreo *expr, Frame &frame) {
  Value source = evaluate(expr->source, frame);
  Value index = expr->limit ? source : Value::ofInt(0);
  Value end = expr->limit ? evaluate(expr->limit, frame)
                          : Value::ofInt(source.getLength());
  bool isHeld = !resolve(expr->holders, frame).empty();
  for (; isBelow(index, end) && isHeld && decide(expr, "(again)", frame);
       index = increment(index)) {
    match(expr->pattern, expr->limit ? index : source.getPart(index.getInt()),
          frame);
    evaluate(expr->body, frame);
  }
  decide(expr, "(done)", frame);
}
