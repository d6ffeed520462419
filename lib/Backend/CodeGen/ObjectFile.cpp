// Runs LLVM's code generator.

#include "../Passes/StackChecks.h"
#include "lamfork/Backend/Backend.h"

#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/LegacyPassManager.h"
#include "llvm/IR/Module.h"
#include "llvm/Target/TargetMachine.h"

using namespace llvm;
using namespace lamfork;

namespace {

/// Hands the frame sizes, which LLVM reports as warnings, to the stack checks.
struct FrameRecorder : DiagnosticHandler {
  explicit FrameRecorder(StackChecks &checks) : checks(checks) {}

  bool handleDiagnostics(const DiagnosticInfo &diagnostic) override {
    const auto *frame = dyn_cast<DiagnosticInfoStackSize>(&diagnostic);
    if (frame)
      checks.recordFrame(frame->getFunction(), frame->getStackSize());
    return frame != nullptr;
  }

  StackChecks &checks;
};

} // namespace

/// LLVM 22's x86 backend does not store the stack arguments of a `musttail`
/// call. Under `tailcc` a plain `tail` call is just as sure to be a jump, and
/// the optimiser, which might have moved it from its return, has run by now.
static void relaxMustTailCalls(Module &module) {
  for (Function &function : module)
    for (BasicBlock &block : function)
      if (CallInst *call = block.getTerminatingMustTailCall();
          call && call->getCallingConv() == CallingConv::Tail)
        call->setTailCallKind(CallInst::TCK_Tail);
}

Expected<SmallVector<char, 0>>
lamfork::emitObject(Module &module, TargetMachine &target,
                    const BackendOptions &options) {
  SmallVector<char, 0> object;
  raw_svector_ostream stream(object);
  legacy::PassManager passes;
  if (target.addPassesToEmitFile(passes, stream, nullptr,
                                 CodeGenFileType::ObjectFile))
    return createStringError("LLVM cannot write object files for this CPU");

  StackChecks checks(module, options.resourceDirectory);
  relaxMustTailCalls(module);
  LLVMContext &context = module.getContext();
  context.setDiagnosticHandler(std::make_unique<FrameRecorder>(checks));
  passes.run(module);
  bool failed = context.getDiagHandlerPtr()->HasErrors;
  context.setDiagnosticHandler(std::make_unique<DiagnosticHandler>());
  if (failed)
    return createStringError("LLVM cannot generate code for the program");
  if (Error error = checks.completeTable(object))
    return error;
  return object;
}
