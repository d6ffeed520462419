// A plugin with one pass on `chor`, which warns of each message that a loop
// sends again and again with the same contents.

#include "lamfork/Dialect/Chor/IR/ChorOps.h"

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Pass/Pass.h"
#include "mlir/Tools/Plugins/PassPlugin.h"

using namespace mlir;
using namespace lamfork;

namespace {
struct WarnRepeatedSendsPass
    : PassWrapper<WarnRepeatedSendsPass, OperationPass<ModuleOp>> {
  MLIR_DEFINE_EXPLICIT_INTERNAL_INLINE_TYPE_ID(WarnRepeatedSendsPass)

  StringRef getArgument() const override { return "chor-warn-repeated-sends"; }
  StringRef getDescription() const override {
    return "Warn of loops that send the same value in every round";
  }

  void runOnOperation() override {
    getOperation().walk([](chor::SendOp send) {
      // Under a branch it may not be sent, and under a binder the names change.
      auto loop = dyn_cast<chor::WhileOp>(send->getParentOp());
      if (!loop ||
          loop->isAncestor(send.getValue().getParentRegion()->getParentOp()))
        return;
      InFlightDiagnostic warning = emitWarning(send.getLoc());
      warning << "`" << send.getSender()
              << "` sends the same value in every round";
      warning.attachNote(loop.getLoc()) << "send it once, before this loop";
    });
    markAllAnalysesPreserved();
  }
};
} // namespace

extern "C" PassPluginLibraryInfo mlirGetPassPluginInfo() {
  return {MLIR_PLUGIN_API_VERSION, "RepeatedSends", "1",
          [] { PassRegistration<WarnRepeatedSendsPass>(); }};
}
