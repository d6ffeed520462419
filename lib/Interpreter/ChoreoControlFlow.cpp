// Evaluates the blocks, branches and loops of choreographies.

#include "Evaluator.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::interp;
using namespace lamfork::sema;

Value Evaluator::evaluateBlock(const BlockChoreo *expr, Frame &frame,
                               bool isTail) {
  // The block's threads end after it, so with any there is no tail position.
  size_t outsiders = frame.present.size();
  auto canLeave = [&] { return isTail && frame.present.size() == outsiders; };
  for (const ChoreoExpr *statement : expr->statements) {
    bool givesResult = !expr->result && statement == expr->statements.back() &&
                       stripHolders(statement->type)->isUnit();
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
