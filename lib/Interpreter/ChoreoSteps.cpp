// Evaluates the computations, messages, forks and calls of choreographies.

#include "Evaluator.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace lamfork;
using namespace lamfork::interp;
using namespace lamfork::sema;

/// As many as a compiled program may have alive, unless it is told otherwise.
static constexpr int64_t maxGroupSize = 2'000'000;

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
  if (options.observer && !(hasPrinted && stripHolders(expr->type)->isUnit()))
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
