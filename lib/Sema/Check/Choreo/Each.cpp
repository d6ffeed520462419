// Checks the uses of a value at each member, and the prelude's choreographies
// that move such values.

#include "Check/Choreo/Each.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "llvm/ADT/StringSwitch.h"

using namespace lamfork;
using namespace lamfork::sema;

Diagnostic &sema::reportNotShared(Context &ctx, SourceRange use,
                                  const LocatedType *type) {
  std::string set = toString(type->holders);
  return report(ctx, Diag::NotHereShared, use, set)
      .note({}, "it has type `" + show(ctx, type) + "`")
      .hint("combine the values with `allReduce[" + set +
            "]`, collect them with `gather[" + set + ", " + set +
            "]`, or pick a member with `let loc`");
}

const ChoreoExpr *sema::makeCollective(Context &ctx, const ChoreoDecl *decl) {
  using Operation = CollectiveChoreo::Operation;
  auto operation = llvm::StringSwitch<std::optional<Operation>>(decl->name)
                       .Case("ranks", Operation::Ranks)
                       .Case("gather", Operation::Gather)
                       .Case("scatter", Operation::Scatter)
                       .Case("exchange", Operation::Exchange)
                       .Case("shift", Operation::Shift)
                       .Case("rotate", Operation::Rotate)
                       .Case("allReduce", Operation::AllReduce)
                       .Case("setAt", Operation::SetAt)
                       .Default(std::nullopt);
  if (!operation)
    llvm::report_fatal_error("the compiler has no choreography " + decl->name,
                             /*gen_crash_diag=*/false);
  auto *body = make<CollectiveChoreo>(ctx, decl->range, decl->result);
  body->operation = *operation;
  body->operands = decl->params;
  return body;
}
