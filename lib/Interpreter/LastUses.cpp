// A backward liveness analysis over the typed tree.

#include "LastUses.h"

#include "lamfork/Sema/Walk.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetOperations.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::sema;

namespace {

using Variables = llvm::DenseSet<const Variable *>;

/// Each method turns `live` from what is live after a node into what is live
/// before it.
struct Liveness {
  llvm::DenseSet<const VariableExpr *> &lastUses;
  Variables live;
  /// What is live at the head and at the end of the nearest loop.
  const Variables *aroundLoop = nullptr;

  void kill(const Pattern *pattern) {
    forEachVariable(pattern, [&](const Variable *bound) { live.erase(bound); });
  }

  /// Every variable that a loop reads and does not bind may be read again.
  void keepFreeVariables(const Expr *expr) {
    if (const auto *read = dyn_cast<VariableExpr>(expr))
      live.insert(read->variable);
    forEachOperand(expr, [&](const Expr *part) { keepFreeVariables(part); });
    if (const auto *lambda = dyn_cast<LambdaExpr>(expr))
      live.insert_range(lambda->captures);
    if (const auto *loop = dyn_cast<ForExpr>(expr))
      kill(loop->pattern);
    if (const auto *match = dyn_cast<MatchExpr>(expr))
      for (const MatchExpr::Arm &arm : match->arms)
        kill(arm.pattern);
    if (const auto *block = dyn_cast<BlockExpr>(expr))
      for (const Expr *statement : block->statements)
        if (const auto *let = dyn_cast<LetExpr>(statement))
          kill(let->pattern);
  }

  void visitLoop(const Expr *condition, const Pattern *pattern,
                 const Expr *body) {
    if (condition)
      keepFreeVariables(condition);
    keepFreeVariables(body);
    if (pattern)
      kill(pattern);
    Variables around = live;
    {
      llvm::SaveAndRestore nearest(aroundLoop, &std::as_const(around));
      visit(body);
    }
    live = around;
    if (condition)
      visit(condition);
    llvm::set_union(live, around);
  }

  /// One of the arms is taken. A null body does nothing.
  void visitChoice(ArrayRef<MatchExpr::Arm> arms) {
    Variables after = std::move(live), before;
    for (const MatchExpr::Arm &arm : arms) {
      live = after;
      if (arm.body)
        visit(arm.body);
      if (arm.pattern)
        kill(arm.pattern);
      llvm::set_union(before, live);
    }
    live = std::move(before);
  }

  void visitAssign(const AssignExpr *assign) {
    PlacePath path(assign->place);
    if (path.steps.empty() && !assign->op)
      live.erase(path.root);
    else
      live.insert(path.root);
    visit(assign->value);
    if (assign->op)
      live.insert(path.root);
    for (const Expr *step : llvm::reverse(path.steps))
      if (const auto *element = dyn_cast<IndexExpr>(step))
        visit(element->index);
  }

  void visit(const Expr *expr) {
    if (const auto *read = dyn_cast<VariableExpr>(expr)) {
      if (live.insert(read->variable).second)
        lastUses.insert(read);
    } else if (const auto *lambda = dyn_cast<LambdaExpr>(expr)) {
      live.insert_range(lambda->captures);
    } else if (const auto *let = dyn_cast<LetExpr>(expr)) {
      kill(let->pattern);
      visit(let->value);
    } else if (const auto *assign = dyn_cast<AssignExpr>(expr)) {
      visitAssign(assign);
    } else if (const auto *branch = dyn_cast<IfExpr>(expr)) {
      visitChoice(
          {{nullptr, branch->thenBranch}, {nullptr, branch->elseBranch}});
      visit(branch->condition);
    } else if (const auto *match = dyn_cast<MatchExpr>(expr)) {
      visitChoice(match->arms);
      visit(match->scrutinee);
    } else if (const auto *loop = dyn_cast<WhileExpr>(expr)) {
      visitLoop(loop->condition, nullptr, loop->body);
    } else if (const auto *loop = dyn_cast<ForExpr>(expr)) {
      visitLoop(nullptr, loop->pattern, loop->body);
      if (loop->limit)
        visit(loop->limit);
      visit(loop->source);
    } else if (isa<BreakExpr, ContinueExpr>(expr)) {
      live = *aroundLoop;
    } else if (const auto *binary = dyn_cast<BinaryExpr>(expr);
               binary && binary->op <= BinaryOp::And) {
      visitChoice({{nullptr, binary->right}, {nullptr, nullptr}});
      visit(binary->left);
    } else {
      if (isa<ReturnExpr>(expr))
        live.clear();
      SmallVector<const Expr *, 4> operands = getOperands(expr);
      for (const Expr *operand : llvm::reverse(operands))
        visit(operand);
    }
  }
};

} // namespace

void interp::LastUses::analyze(const Expr *body,
                               ArrayRef<const Variable *> kept) {
  if (analyzed.insert(body).second)
    Liveness{reads, Variables(kept.begin(), kept.end())}.visit(body);
}
