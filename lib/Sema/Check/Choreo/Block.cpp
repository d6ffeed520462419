// Checks the blocks of choreographies, which their names must not outlive.

#include "Check/Choreo/Block.h"

#include "Check/Choreo/Expr.h"
#include "Check/Choreo/Narrow.h"
#include "Check/Choreo/Send.h"
#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Block.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::sema;

namespace {

/// Takes the names of a block out of its type.
struct NameDropper {
  const Type *drop(const Type *type);
  /// Finds the names that remain where they cannot be dropped.
  void search(const Type *type);
  bool isEnding(const Binder *name) const {
    return name->id >= firstId && (name->isLet() || name->isForked());
  }
  void blame(const Binder *name, const Type *part, bool isLastHolder) {
    if (!escapee || escapee->id < name->id)
      std::tie(escapee, carrier, wasLastHolder) =
          std::tuple(name, part, isLastHolder);
  }

  TypeContext &types;
  Unifier &unifier;
  unsigned firstId;
  /// The innermost name that escapes, and the part of the type that has it.
  const Binder *escapee = nullptr;
  const Type *carrier = nullptr;
  bool wasLastHolder = false;
};

} // namespace

void NameDropper::search(const Type *type) {
  if (!type->hasBinder)
    return;
  types.rebuild(
      type,
      [&](const Type *part) {
        search(part);
        return part;
      },
      [&](LocationSet set) {
        for (const Binder *name : set.getNames())
          if (isEnding(name))
            blame(name, type, false);
        return set;
      });
}

const Type *NameDropper::drop(const Type *type) {
  if (isa<TupleType>(type))
    return types.rebuild(
        type, [&](const Type *part) { return drop(part); },
        [](LocationSet set) { return set; });
  search(stripHolders(type));
  const auto *located = dyn_cast<LocatedType>(type);
  if (!located)
    return type;

  LocationSet holders = types.filter(
      located->holders, [&](const Binder *name) { return !isEnding(name); });
  if (!holders.isEmpty() || located->holders.isEmpty())
    return types.getLocated(located->local, holders, located->isEach);
  if (!unifier.unify(located->local, types.getUnit()))
    blame(located->holders.getNames().front(), type, true);
  return located->local->hasError ? located->local : types.getUnit();
}

/// The type of `result` without the names whose ids are `firstId` or more.
static const Type *dropNames(Context &ctx, const ChoreoExpr *result,
                             unsigned firstId) {
  if (firstId == ctx.types.getBinderCount())
    return result->type;
  NameDropper dropper{ctx.types, ctx.unifier, firstId};
  const Type *type = dropper.drop(ctx.unifier.resolve(result->type));
  const Binder *name = dropper.escapee;
  if (!name)
    return type;

  Diagnostic &error =
      report(ctx, Diag::NameEscapes, ctx.item->bindings.lookup(name)->range,
             name->name, show(ctx, result->type));
  if (!dropper.wasLastHolder) {
    error.note(result->range, "`" + show(ctx, dropper.carrier) +
                                  "` still names `" + name->name + "`");
    error.hint("bind `" + name->name +
               "` in an outer block, or use the value inside this one");
    return ctx.errorType;
  }
  error.note(result->range, "nobody would be left to hold the `" +
                                show(ctx, dropper.carrier) + "`");
  LocationSet heirs = name->bound;
  if (const Binder *parent = ctx.item->presence.getParent(name))
    heirs = ctx.types.getSet(parent);
  if (cast<LocatedType>(dropper.carrier)->isEach && !heirs.isEmpty()) {
    error.hint("collect it with `gather[" + name->name + ", " +
               toString(heirs) + "]`");
    return ctx.errorType;
  }
  std::string send =
      suggestSend(ctx, ctx.types.getOwners(dropper.carrier), heirs);
  bool isWhole = isa<LocatedType>(result->type) && !isa<BranchChoreo>(result) &&
                 !isa<BlockChoreo>(result);
  if (!send.empty())
    error.fix("send it to a location that stays",
              isWhole ? result->range.after() : SourceRange(), send);
  return ctx.errorType;
}

const ChoreoExpr *sema::checkChoreoBlock(Context &ctx,
                                         const syntax::BlockExpr *expr,
                                         Expectation expected) {
  ScopeGuard scope(ctx);
  llvm::SaveAndRestore outerStatement(ctx.item->statement);
  unsigned firstId = ctx.types.getBinderCount();
  SmallVector<const ChoreoExpr *> statements;
  for (const syntax::Expr *statement : expr->statements) {
    ctx.item->statement = statement->range;
    statements.push_back(checkChoreo(ctx, statement));
  }

  const ChoreoExpr *result = nullptr;
  if (expr->result) {
    ctx.item->statement = expr->result->range;
    result = checkChoreo(ctx, expr->result, expected);
    result = makeNarrow(ctx, result, dropNames(ctx, result, firstId));
  }
  ctx.item->presence.endThreads(firstId);
  for (const Scope::Entry &entry :
       ctx.item->locals.values.getEntries().drop_front(
           scope.getFirst(Namespace::Values)))
    if (entry.symbol.get<const Binder>())
      ctx.item->endedNames[entry.name] = entry.symbol.range;

  auto *block = make<BlockChoreo>(
      ctx, expr->range,
      result ? result->type : checkMissingResult(ctx, expr, expected));
  block->statements = ctx.program.arena.copy(statements);
  block->result = result;
  return block;
}
