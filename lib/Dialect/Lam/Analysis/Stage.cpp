// Records and infers how far the passes have lowered a module.

#include "lamfork/Dialect/Lam/Analysis/Stage.h"

#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

static StringAttr getMark(ModuleOp module) {
  return module->getAttrOfType<StringAttr>(LamDialect::stageAttrName);
}

static bool worksOnValues(Operation *op) {
  auto areWords = [](TypeRange types) { return llvm::all_of(types, isWord); };
  if (auto function = dyn_cast<func::FuncOp>(op))
    return !areWords(function.getArgumentTypes()) ||
           !areWords(function.getResultTypes());
  return isa_and_nonnull<LamDialect>(op->getDialect()) &&
         !isa<PackOp, UnpackOp>(op) &&
         (isa<CallOp, GlobalOp, FallibleOpInterface>(op) ||
          !areWords(op->getOperandTypes()) || !areWords(op->getResultTypes()));
}

Stage lam::getStage(ModuleOp module) {
  if (StringAttr mark = getMark(module))
    return mark == "counted" ? Stage::Counted : Stage::Flattened;
  // Format version 1 has no mark. Counting a module with no counts is harmless.
  bool hasCounts = false;
  WalkResult search = module.walk([&](Operation *op) {
    hasCounts |= isa<RetainOp, ReleaseOp, CellFreeOp>(op);
    return worksOnValues(op) ? WalkResult::interrupt() : WalkResult::advance();
  });
  if (search.wasInterrupted())
    return Stage::Values;
  return hasCounts ? Stage::Counted : Stage::Flattened;
}

void lam::setStage(ModuleOp module, Stage stage) {
  assert(stage != Stage::Values && "nothing leads back to values");
  module->setAttr(LamDialect::stageAttrName,
                  StringAttr::get(module.getContext(), stage == Stage::Counted
                                                           ? "counted"
                                                           : "flattened"));
}

LogicalResult lam::requireCounts(ModuleOp module) {
  Stage stage = getStage(module);
  if (stage == Stage::Values)
    return emitError(module.getLoc(),
                     "the module still has values: run --lam-flatten and "
                     "--lam-count-references first");
  if (stage == Stage::Flattened && getMark(module))
    return emitError(module.getLoc(), "the module has no reference counts: run "
                                      "--lam-count-references first");
  return success();
}
