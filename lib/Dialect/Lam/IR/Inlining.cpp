// What upstream's inliner may do with the lam dialect.

#include "lamfork/Dialect/Lam/IR/LamOps.h"

#include "mlir/Transforms/InliningUtils.h"

using namespace mlir;
using namespace lamfork::lam;

namespace {
struct LamInliner : DialectInlinerInterface {
  explicit LamInliner(Dialect *dialect) : DialectInlinerInterface(dialect) {}

  /// The inliner substitutes no types, and would make the prelude's errors name
  /// the prelude.
  bool isLegalToInline(Operation *, Operation *callable, bool) const final {
    return getTypeParams(callable).empty() && !callable->hasAttr("no_inline") &&
           !callable->hasAttr(LamDialect::preludeAttrName);
  }

  bool isLegalToInline(Region *, Region *, bool, IRMapping &) const final {
    return true;
  }

  /// A lambda's type parameters could clash with those of its new function.
  bool isLegalToInline(Operation *op, Region *, bool, IRMapping &) const final {
    auto lambda = dyn_cast<LambdaOp>(op);
    return !lambda || lambda.getTypeParams().empty();
  }
};
} // namespace

void LamDialect::registerInlining() { addInterfaces<LamInliner>(); }
