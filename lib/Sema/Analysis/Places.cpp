// Finds where the value of an assignment reads the place that it replaces.

#include "lamfork/Sema/Places.h"

#include "lamfork/Sema/Walk.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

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

/// Whether `test` holds of `expr` or of anything in it but a lambda's body.
static bool containsNode(const Expr *expr,
                         llvm::function_ref<bool(const Expr *)> test) {
  return test(expr) ||
         llvm::any_of(getOperands(expr), [&](const Expr *operand) {
           return containsNode(operand, test);
         });
}

static bool usesVariable(const Expr *expr, const Variable *variable) {
  return containsNode(expr, [&](const Expr *node) {
    if (const auto *lambda = dyn_cast<LambdaExpr>(node))
      return llvm::is_contained(lambda->captures, variable);
    return isa<VariableExpr>(node) &&
           cast<VariableExpr>(node)->variable == variable;
  });
}

/// Whether `expr` may jump past an assignment to `place`, or assign a variable
/// that the place depends on.
static bool disturbs(const Expr *expr, const Expr *place) {
  return containsNode(expr, [&](const Expr *node) {
    const auto *assign = dyn_cast<AssignExpr>(node);
    return assign ? usesVariable(place, PlacePath(assign->place).root)
                  : isa<BreakExpr, ContinueExpr>(node);
  });
}

/// Marks the reads of `place` after which `expr` does not use `root` again.
/// Returns whether it uses `root` at all.
static bool markLastReads(const Expr *expr, const Expr *place,
                          const Variable *root, MapMoves &moves) {
  if (isSameValue(expr, place)) {
    moves.reads.insert(expr);
    return true;
  }
  if (isa<VariableExpr, LambdaExpr, WhileExpr, ForExpr>(expr))
    return usesVariable(expr, root);
  SmallVector<const Expr *, 4> operands = getOperands(expr);
  if (isa<IfExpr, MatchExpr>(expr)) {
    bool isUsed = false;
    for (const Expr *arm : llvm::drop_begin(operands))
      isUsed |= markLastReads(arm, place, root, moves);
    return isUsed || markLastReads(operands.front(), place, root, moves);
  }
  // An assignment reads its place too, but must find it as a place.
  if (const auto *assign = dyn_cast<AssignExpr>(expr))
    return usesVariable(assign->place, root) ||
           markLastReads(assign->value, place, root, moves);
  return llvm::any_of(llvm::reverse(operands), [&](const Expr *operand) {
    return markLastReads(operand, place, root, moves);
  });
}

/// `earlier` are the statements of its block before `assign`.
static void findMovesFor(const AssignExpr *assign,
                         ArrayRef<const Expr *> earlier, MapMoves &moves) {
  const Expr *place = assign->place;
  PlacePath path(place);
  if (assign->op || llvm::none_of(path.steps, isMapEntry) ||
      isNumber(place->type) || place->type->is(Type::Kind::Bool))
    return;
  bool hasPlainIndices = llvm::none_of(path.steps, [&](const Expr *step) {
    const auto *element = dyn_cast<IndexExpr>(step);
    return element && (usesVariable(element->index, path.root) ||
                       !isSameValue(element->index, element->index));
  });
  if (!hasPlainIndices || disturbs(assign->value, place) ||
      findReadsOfTakenPlace(assign))
    return;
  if (markLastReads(assign->value, place, path.root, moves))
    return;

  size_t known = moves.reads.size();
  for (const Expr *statement : llvm::reverse(earlier))
    if (disturbs(statement, place) ||
        markLastReads(statement, place, path.root, moves))
      break;

  // Storing a placeholder early cannot fail if only the last step is an index.
  // It takes a probe, so it needs a likely reason.
  bool cannotFail =
      llvm::all_of(llvm::drop_end(path.steps), llvm::IsaPred<FieldExpr>);
  bool mayUseOldValue =
      !isa<VariableExpr>(assign->value) &&
      containsNode(assign->value, [&](const Expr *node) {
        return isa<VariableExpr>(node) && node->type == place->type;
      });
  if (moves.reads.size() == known && cannotFail && mayUseOldValue)
    moves.earlyDrops.insert(assign);
}

void sema::findMapMoves(const Expr *body, MapMoves &moves) {
  if (const auto *block = dyn_cast<BlockExpr>(body))
    for (auto [position, statement] : llvm::enumerate(block->statements))
      if (const auto *assign = dyn_cast<AssignExpr>(statement))
        findMovesFor(assign, block->statements.take_front(position), moves);
  forEachOperand(body,
                 [&](const Expr *operand) { findMapMoves(operand, moves); });
}
