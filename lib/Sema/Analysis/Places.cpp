// Finds where the value of an assignment reads the place that it replaces.

#include "lamfork/Sema/Walk.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

static SmallVector<const Expr *, 4> getOperands(const Expr *expr) {
  SmallVector<const Expr *, 4> operands;
  forEachOperand(expr,
                 [&](const Expr *operand) { operands.push_back(operand); });
  return operands;
}

/// Whether the nodes, of one kind and type, are alike but for their operands.
static bool isSameNode(const Expr *left, const Expr *right) {
  switch (left->kind) {
  case Expr::Kind::Int:
    return cast<IntExpr>(left)->value == cast<IntExpr>(right)->value;
  case Expr::Kind::Bool:
    return cast<BoolExpr>(left)->value == cast<BoolExpr>(right)->value;
  case Expr::Kind::String:
    return cast<StringExpr>(left)->value == cast<StringExpr>(right)->value;
  case Expr::Kind::Variable:
    return cast<VariableExpr>(left)->variable ==
           cast<VariableExpr>(right)->variable;
  case Expr::Kind::Const:
    return cast<ConstExpr>(left)->decl == cast<ConstExpr>(right)->decl;
  case Expr::Kind::Function:
    return cast<FunctionExpr>(left)->decl == cast<FunctionExpr>(right)->decl &&
           llvm::equal(
               cast<FunctionExpr>(left)->args, cast<FunctionExpr>(right)->args,
               [](GenericArg a, GenericArg b) { return a.type == b.type; });
  case Expr::Kind::Construct:
    return cast<ConstructExpr>(left)->variant ==
           cast<ConstructExpr>(right)->variant;
  case Expr::Kind::Field:
    return cast<FieldExpr>(left)->index == cast<FieldExpr>(right)->index;
  case Expr::Kind::Unary:
    return cast<UnaryExpr>(left)->op == cast<UnaryExpr>(right)->op;
  case Expr::Kind::Binary:
    return cast<BinaryExpr>(left)->op == cast<BinaryExpr>(right)->op;
  case Expr::Kind::Call:
    return !cast<FunctionType>(cast<CallExpr>(left)->callee->type)->isIo;
  case Expr::Kind::Interpolation:
  case Expr::Kind::Tuple:
  case Expr::Kind::Array:
  case Expr::Kind::Index:
  case Expr::Kind::Convert:
    return true;
  default:
    return false;
  }
}

bool sema::isSameValue(const Expr *left, const Expr *right) {
  return left->kind == right->kind && left->type == right->type &&
         isSameNode(left, right) &&
         llvm::equal(getOperands(left), getOperands(right), isSameValue);
}

/// Whether `read` is evaluated for certain, and before anything in `expr` that
/// could fail or do `io`.
static bool comesFirst(const Expr *read, const Expr *expr) {
  if (expr == read)
    return true;
  if (isa<WhileExpr, ForExpr>(expr))
    return false;
  const auto *binary = dyn_cast<BinaryExpr>(expr);
  bool isConditional =
      isa<IfExpr, MatchExpr>(expr) || (binary && binary->op <= BinaryOp::And);
  for (const Expr *operand : getOperands(expr))
    if (isConditional || !isa<IntExpr, FloatExpr, BoolExpr, StringExpr,
                              VariableExpr, ConstExpr, FunctionExpr>(operand))
      return comesFirst(read, operand);
  return false;
}

std::optional<SmallVector<const Expr *>>
sema::findReadsOfTakenPlace(const AssignExpr *assign) {
  const Variable *root = PlacePath(assign->place).root;
  SmallVector<const Expr *> reads;
  SmallVector<const Expr *> pending{assign->value};
  while (!pending.empty()) {
    const Expr *expr = pending.pop_back_val();
    const auto *variable = dyn_cast<VariableExpr>(expr);
    const auto *lambda = dyn_cast<LambdaExpr>(expr);
    if (isSameValue(expr, assign->place))
      reads.push_back(expr);
    else if ((variable && variable->variable == root) ||
             (lambda && llvm::is_contained(lambda->captures, root)) ||
             isa<BreakExpr, ContinueExpr>(expr))
      return std::nullopt;
    else
      llvm::append_range(pending, llvm::reverse(getOperands(expr)));
  }
  // Moving the value out fails where reading it would.
  if (!assign->op &&
      (reads.empty() || !comesFirst(reads.front(), assign->value)))
    return std::nullopt;
  return reads;
}
