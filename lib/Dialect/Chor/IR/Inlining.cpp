// What upstream's inliner may do with choreographies.

#include "lamfork/Dialect/Chor/IR/ChorOps.h"
#include "mlir/Transforms/InliningUtils.h"

using namespace mlir;
using namespace lamfork::chor;

static void forEachBoundName(Operation *op, NameVisitor visit) {
  FnType signature;
  if (auto fork = dyn_cast<ForkOp>(op))
    visit(fork.getThreadAttr());
  else if (auto bind = dyn_cast<BindOp>(op))
    visit(bind.getBoundAttr());
  else if (auto closure = dyn_cast<LambdaOp>(op))
    signature = closure.getType();
  else if (auto choreography = dyn_cast<FuncOp>(op))
    signature = choreography.getSignature();
  if (signature)
    for (GenericAttr generic : signature.getGenerics())
      visit(generic.getName());
}

/// Whether the callee's body means the same where more locations are present,
/// and binds no name that is in scope at the call.
static bool fitsAt(CallOp call, FuncOp callee) {
  DenseSet<StringAttr> inScope;
  for (Operation *op = call; op; op = op->getParentOp())
    forEachBoundName(op, [&](StringAttr name) { inScope.insert(name); });

  DenseSet<StringAttr> outsiders(llvm::from_range,
                                 getDeclaredLocations(callee.getParentOp()));
  for (StringAttr member : callee.getSignature().getTeam().getNames())
    outsiders.erase(member);

  bool fits = true;
  forEachBodyOp(callee, [&](BodyOpInterface op) {
    forEachBoundName(op,
                     [&](StringAttr name) { fits &= !inScope.contains(name); });
    forEachName(op.getOperation(),
                [&](StringAttr name) { fits &= !outsiders.contains(name); });
    // `all` would come to mean more locations, which only a literal can bear.
    if (op.isStep() || isa<RegionBranchOpInterface, LambdaOp>(*op))
      for (Type type : op->getResultTypes())
        fits &= !getOwners(type).isAll();
    if (Value condition = getCondition(op))
      fits &= !getOwners(condition.getType()).isAll();
  });
  return fits;
}

namespace {

struct ChorInliner : DialectInlinerInterface {
  using DialectInlinerInterface::DialectInlinerInterface;

  /// The merge compares calls by their callees, so one that it may meet stays.
  bool isLegalToInline(Operation *op, Operation *callable,
                       bool) const override {
    auto call = dyn_cast<CallOp>(op);
    if (!call)
      return false;
    auto callee = cast<FuncOp>(callable);
    FnType type = callee.getSignature();
    return type.getGenerics().empty() && !type.getTeam().isAll() &&
           knowsBranchesAround(call, type.getTeam()) && fitsAt(call, callee);
  }
  bool isLegalToInline(Region *, Region *, bool, IRMapping &) const override {
    return true;
  }
  bool isLegalToInline(Operation *, Region *, bool,
                       IRMapping &) const override {
    return true;
  }
  void handleTerminator(Operation *yield, ValueRange results) const override {
    for (auto [result, value] : llvm::zip_equal(results, yield->getOperands()))
      result.replaceAllUsesWith(value);
  }
};

} // namespace

void ChorDialect::registerInliner() { addInterfaces<ChorInliner>(); }
