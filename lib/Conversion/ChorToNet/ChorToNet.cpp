// The endpoint projection pass. It first projects every choreography for every
// name without fusion, which gives the verdict, and then projects what `main`
// reaches with as many forks fused as have a projection.

#include "lamfork/Conversion/ChorToNet/ChorToNet.h"
#include "Erasure.h"
#include "Errors.h"
#include "Projection.h"
#include "lamfork/ABI/Entries.h"
#include "lamfork/Dialect/Chor/Analysis/Fusability.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/SCF/IR/SCF.h"

namespace lamfork {
#define GEN_PASS_DEF_CHOREPP
#include "lamfork/Conversion/ChorToNet/Passes.h.inc"
} // namespace lamfork

using namespace mlir;
using namespace lamfork;
using namespace lamfork::epp;

namespace {

class ChorEPPPass : public lamfork::impl::ChorEPPBase<ChorEPPPass> {
public:
  using Base::Base;
  void runOnOperation() override;

private:
  LogicalResult check();
  DenseSet<Operation *> findFusableForks();
  LogicalResult projectProgram(DenseSet<Operation *> &fused);
  void explainNotFused(chor::ForkOp fork, chor::Hindrance hindrance);
};

} // namespace

LogicalResult ChorEPPPass::check() {
  Projection projection(getOperation(), {});
  for (chor::FuncOp choreography : getOperation().getOps<chor::FuncOp>())
    projection.requestEachName(choreography);
  projection.run();
  emitErrors(projection.obstacles);
  return success(projection.obstacles.empty());
}

void ChorEPPPass::explainNotFused(chor::ForkOp fork,
                                  chor::Hindrance hindrance) {
  if (!remarks || fork->getParentOfType<chor::FuncOp>().isInPrelude())
    return;
  InFlightDiagnostic remark = emitRemark(fork.getLoc());
  remark << "`" << chor::getSourceName(fork.getThreadAttr())
         << "` is always a real thread: " << hindrance.reason;
  if (hindrance.op != fork)
    remark.attachNote(hindrance.op->getLoc()) << "that happens here";
}

DenseSet<Operation *> ChorEPPPass::findFusableForks() {
  DenseSet<Operation *> fusable;
  chor::Fusability analysis(getOperation());
  for (chor::FuncOp choreography : getOperation().getOps<chor::FuncOp>())
    choreography.walk<WalkOrder::PreOrder>([&](chor::ForkOp fork) {
      if (fork.getCount())
        return;
      if (std::optional<chor::Hindrance> hindrance =
              analysis.findHindrance(fork))
        explainNotFused(fork, *hindrance);
      else
        fusable.insert(fork);
    });
  return fusable;
}

static void replaceLocalCall(chor::RunOp call, Instance &callee) {
  SmallVector<Value> inputs;
  for (auto [declared, input] : llvm::zip_equal(
           callee.choreography.getSignature().getInputs(), call.getInputs()))
    if (callee.takes(declared))
      inputs.push_back(input);
  IRRewriter(call).replaceOpWithNewOp<lam::CallOp>(
      call, call.getType(), callee.function->getSymName(),
      TypeRange(lam::getTypes(call.getTypeArgs())), inputs);
}

/// Adds the projected functions to the module, or else fails and takes the
/// forks that may be to blame out of `fused`.
LogicalResult ChorEPPPass::projectProgram(DenseSet<Operation *> &fused) {
  ModuleOp module = getOperation();
  Projection projection(module, fused);
  OwningOpRef<func::FuncOp> entry;
  bool isLibrary = library::hasEntries(module.getOps<func::FuncOp>());
  if (auto main = module.lookupSymbol<chor::FuncOp>(chor::mainName))
    entry = projection.createEntry(main);
  else if (!isLibrary)
    for (chor::FuncOp choreography : module.getOps<chor::FuncOp>())
      projection.requestEachName(choreography);
  module.walk([&](chor::RunOp call) { projection.request(call); });
  projection.run();

  if (fused.empty())
    emitErrors(projection.obstacles);
  for (const Obstacle &obstacle : projection.obstacles)
    for (chor::ForkOp fork : obstacle.fusions)
      if (fused.erase(fork))
        explainNotFused(fork,
                        {obstacle.op, "a location that is both it and its "
                                      "parent has no projection"});
  if (!projection.obstacles.empty())
    return failure();

  auto replaceLocalCalls = [&](func::FuncOp function) {
    function.walk([&](chor::RunOp call) {
      replaceLocalCall(call, projection.request(call));
    });
  };
  llvm::for_each(module.getOps<func::FuncOp>(), replaceLocalCalls);
  for (Instance &instance : projection.instances)
    replaceLocalCalls(*instance.function);

  Builder builder(module);
  for (Instance &instance : projection.instances) {
    func::FuncOp function = instance.function.release();
    if (entry || isLibrary)
      function.setPrivate();
    function->setAttr(net::rolesAttrName,
                      builder.getArrayAttr(llvm::to_vector_of<Attribute>(
                          instance.roles.getNames())));
    function->setLoc(NameLoc::get(instance.choreography.getSymNameAttr(),
                                  function.getLoc()));
    module.push_back(function);
  }
  if (entry)
    module.push_back(entry.release());
  return success();
}

void ChorEPPPass::runOnOperation() {
  ModuleOp module = getOperation();
  if (module.getOps<chor::FuncOp>().empty() &&
      module.getOps<chor::EnumOp>().empty())
    return markAllAnalysesPreserved();
  if (Operation *clash = module.lookupSymbol(net::entryName)) {
    clash->emitOpError("has the name that projection gives to the entry");
    return signalPassFailure();
  }
  if (failed(check()))
    return signalPassFailure();
  if (checkOnly)
    return markAllAnalysesPreserved();

  DenseSet<Operation *> fused;
  if (fuse)
    fused = findFusableForks();
  for (size_t count = fused.size(); failed(projectProgram(fused));
       count = fused.size()) {
    if (count == 0)
      return signalPassFailure();
    if (fused.size() == count)
      fused.clear();
  }

  for (Operation &op : llvm::make_early_inc_range(module.getOps())) {
    if (auto declaration = dyn_cast<chor::EnumOp>(op))
      eraseEnum(declaration);
    else if (isa<chor::FuncOp>(op))
      op.erase();
  }
}
