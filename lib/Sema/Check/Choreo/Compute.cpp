// Checks local computations.

#include "Check/Choreo/Compute.h"

#include "Check/Choreo/Team.h"
#include "Check/Inference.h"
#include "Check/Local/Expr.h"
#include "Check/Sets.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::sema;

const ChoreoExpr *sema::checkCompute(Context &ctx, SourceRange range,
                                     const syntax::Set &where,
                                     const syntax::Expr *body,
                                     Expectation expected) {
  std::optional<LocationSet> set = resolveSet(ctx, where);
  bool isValid = set && takeStep(ctx, *set, range, "compute");

  Expectation local;
  if (const auto *located = getExpected<LocatedType>(ctx, expected))
    local = expected.with(located->local);
  else if (expected.type == ctx.errorType || expected.type == ctx.unitType)
    local = expected;

  Frame &frame = pushFrame(ctx, Frame::Kind::Compute);
  frame.where = set.value_or(LocationSet());
  frame.isAnywhere = !isValid;
  frame.mayDoIo = !set || getOnlyLocation(ctx, *set);
  llvm::SaveAndRestore inComputation(ctx.item->computation, &frame);
  const Expr *value = check(ctx, body, local);

  const Type *type = local.isRequired ? local.type : value->type;
  auto *compute = make<ComputeChoreo>(
      ctx, range, set ? ctx.types.getLocated(type, *set) : ctx.errorType);
  compute->where = frame.where;
  compute->body = value;
  compute->doesIo = frame.doesIo;
  compute->captures = ctx.program.arena.copy(frame.captures.getArrayRef());
  compute->names = ctx.program.arena.copy(frame.names.getArrayRef());
  ctx.item->frames.pop_back();
  return compute;
}
