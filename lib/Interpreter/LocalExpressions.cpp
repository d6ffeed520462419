// Evaluates local expressions and statements, and matches patterns.

#include "Evaluator.h"

#include "lamfork/Sema/Walk.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::interp;
using namespace lamfork::sema;

Evaluator::Values Evaluator::evaluate(ArrayRef<const Expr *> exprs,
                                      Frame &frame) {
  Values values;
  values.reserve(exprs.size());
  for (const Expr *expr : exprs)
    values.push_back(evaluate(expr, frame));
  return values;
}

Value Evaluator::evaluate(const Expr *expr, Frame &frame, bool isTail) {
  if (isUnwinding())
    return {};
  switch (expr->kind) {
  case Expr::Kind::Int:
    return Value::ofInteger(expr->type->kind, cast<IntExpr>(expr)->value);
  case Expr::Kind::Float:
    return Value::ofFloat(cast<FloatExpr>(expr)->value, expr->type->kind);
  case Expr::Kind::Bool:
    return Value::ofBool(cast<BoolExpr>(expr)->value);
  case Expr::Kind::String:
    return Value::ofString(cast<StringExpr>(expr)->value.str());
  case Expr::Kind::Interpolation: {
    std::string text;
    for (const Expr *part : cast<InterpolationExpr>(expr)->parts)
      text += toString(evaluate(part, frame));
    return Value::ofString(std::move(text));
  }
  case Expr::Kind::Variable: {
    const auto *read = cast<VariableExpr>(expr);
    Value &value = frame.variables[read->variable];
    return lastUses.contains(read) ? std::exchange(value, {}) : value;
  }
  case Expr::Kind::Const:
    return constants.at(cast<ConstExpr>(expr)->decl);
  case Expr::Kind::Function: {
    Closure closure;
    closure.function = cast<FunctionExpr>(expr)->decl;
    bindNumbers(closure.function->generics, cast<FunctionExpr>(expr)->args,
                frame, closure.captured.numberTypes);
    closure.captured.site = getSite(frame, expr->range);
    return Value::ofClosure(std::move(closure));
  }
  case Expr::Kind::Name: {
    const Binder *name = cast<NameExpr>(expr)->name;
    Locations members = resolve(name, frame);
    if (!name->isLocation())
      return Value::ofSet(members);
    return Value::ofLocation(members.empty() ? 0 : members.front());
  }
  case Expr::Kind::Tuple:
    return Value::ofTuple(evaluate(cast<TupleExpr>(expr)->elements, frame));
  case Expr::Kind::Array:
    return Value::ofArray(evaluate(cast<ArrayExpr>(expr)->elements, frame));
  case Expr::Kind::Construct: {
    const auto *construct = cast<ConstructExpr>(expr);
    return Value::ofVariant(construct->variant,
                            evaluate(construct->fields, frame));
  }
  case Expr::Kind::Field: {
    const auto *field = cast<FieldExpr>(expr);
    Value base = evaluate(field->base, frame);
    return isUnwinding() ? Value() : base.getPart(field->index);
  }
  case Expr::Kind::Index: {
    Value base = evaluate(cast<IndexExpr>(expr)->base, frame);
    return readStep(expr, base, evaluate(cast<IndexExpr>(expr)->index, frame),
                    frame);
  }
  case Expr::Kind::Convert:
    return convert(evaluate(cast<ConvertExpr>(expr)->operand, frame),
                   resolveNumber(expr->type, frame));
  case Expr::Kind::Unary: {
    const auto *unary = cast<UnaryExpr>(expr);
    return applyUnary(unary->op, evaluate(unary->operand, frame));
  }
  case Expr::Kind::Binary:
    return evaluateBinary(cast<BinaryExpr>(expr), frame, isTail);
  case Expr::Kind::Call:
    return evaluateCall(cast<CallExpr>(expr), frame, isTail);
  case Expr::Kind::Lambda:
    return evaluateLambda(cast<LambdaExpr>(expr), frame);
  case Expr::Kind::Block:
    return evaluateBlock(cast<BlockExpr>(expr), frame, isTail);
  case Expr::Kind::If: {
    const auto *branch = cast<IfExpr>(expr);
    const Expr *taken = evaluate(branch->condition, frame).getInt()
                            ? branch->thenBranch
                            : branch->elseBranch;
    return taken ? evaluate(taken, frame, isTail) : Value::unit();
  }
  case Expr::Kind::Match: {
    Value value = evaluate(cast<MatchExpr>(expr)->scrutinee, frame);
    for (const MatchExpr::Arm &arm : cast<MatchExpr>(expr)->arms) {
      if (!isUnwinding() && match(arm.pattern, value, frame)) {
        value = {};
        return evaluate(arm.body, frame, isTail);
      }
    }
    return {};
  }
  case Expr::Kind::Return: {
    const Expr *operand = cast<ReturnExpr>(expr)->value;
    Value value =
        operand ? evaluate(operand, frame, /*isTail=*/true) : Value::unit();
    if (!isUnwinding()) {
      returned = std::move(value);
      unwind = Unwind::Return;
    }
    return {};
  }
  case Expr::Kind::Break:
    unwind = Unwind::Break;
    return {};
  case Expr::Kind::Continue:
    unwind = Unwind::Continue;
    return {};
  case Expr::Kind::Let: {
    Value value = evaluate(cast<LetExpr>(expr)->value, frame);
    if (!isUnwinding())
      match(cast<LetExpr>(expr)->pattern, std::move(value), frame);
    return Value::unit();
  }
  case Expr::Kind::Assign:
    return evaluateAssign(cast<AssignExpr>(expr), frame);
  case Expr::Kind::While: {
    const auto *loop = cast<WhileExpr>(expr);
    while (evaluate(loop->condition, frame).getInt() && !isUnwinding() &&
           evaluateRound(loop->body, frame)) {
    }
    return Value::unit();
  }
  case Expr::Kind::For:
    return evaluateFor(cast<ForExpr>(expr), frame);
  case Expr::Kind::Unreachable:
    llvm_unreachable("the statement before it never ends");
  case Expr::Kind::Error:
    break;
  }
  llvm_unreachable("a checked program has no errors");
}

/// An absent value matches every pattern.
bool Evaluator::match(const Pattern *pattern, Value value, Frame &frame) {
  if (const auto *bind = dyn_cast<BindPattern>(pattern)) {
    frame.variables[bind->variable] = std::move(value);
    return true;
  }
  if (!value.is(Value::Kind::Absent)) {
    if (const auto *literal = dyn_cast<LiteralPattern>(pattern))
      return compare(evaluate(literal->value, frame), value,
                     /*onlyEquality=*/true, pattern->range) == Equal;
    const auto *construct = dyn_cast<ConstructPattern>(pattern);
    if (construct && construct->variant != value.getVariant())
      return false;
  }
  for (auto [index, part] : llvm::enumerate(getSubpatterns(pattern)))
    if (!match(part, value.getPart(index), frame))
      return false;
  return true;
}

Locations Evaluator::resolve(const Binder *name, const Frame &frame) const {
  if (name->kind == Binder::Kind::Declared)
    return {name->index + 1};
  return frame.names.lookup(name);
}

bool Evaluator::checkIndex(const Value &sequence, int64_t index,
                           SourceRange site) {
  if (!isUnwinding() && (index < 0 || index >= sequence.getLength()))
    fail(site, "index " + llvm::Twine(index) + " is out of range for length " +
                   llvm::Twine(sequence.getLength()));
  return !isUnwinding();
}

Value Evaluator::evaluateLambda(const LambdaExpr *expr, Frame &frame) {
  Closure closure;
  closure.lambda = expr;
  closure.captured.site = frame.site;
  closure.captured.numberTypes = frame.numberTypes;
  for (const Variable *variable : expr->captures)
    closure.captured.variables[variable] = frame.variables.lookup(variable);
  for (const Binder *name : expr->names)
    closure.captured.names[name] = resolve(name, frame);
  return Value::ofClosure(std::move(closure));
}

Value Evaluator::evaluateBlock(const BlockExpr *expr, Frame &frame,
                               bool isTail) {
  for (const Expr *statement : expr->statements) {
    bool givesResult = !expr->result && statement == expr->statements.back() &&
                       statement->type->isUnit();
    evaluate(statement, frame, isTail && givesResult);
    if (isUnwinding())
      return {};
  }
  return expr->result ? evaluate(expr->result, frame, isTail) : Value::unit();
}

/// Returns whether the loop goes on.
bool Evaluator::evaluateRound(const Expr *body, Frame &frame) {
  evaluate(body, frame);
  if (unwind != Unwind::Break && unwind != Unwind::Continue)
    return !isUnwinding();
  return std::exchange(unwind, Unwind::None) == Unwind::Continue;
}

Value Evaluator::evaluateFor(const ForExpr *expr, Frame &frame) {
  Value source = evaluate(expr->source, frame);
  Value index = expr->limit ? source : Value::ofInt(0);
  Value end = expr->limit ? evaluate(expr->limit, frame)
                          : Value::ofInt(source.getLength());
  for (; isBelow(index, end) && !isUnwinding(); index = increment(index)) {
    match(expr->pattern, expr->limit ? index : source.getPart(index.getInt()),
          frame);
    if (!evaluateRound(expr->body, frame))
      break;
  }
  return Value::unit();
}
