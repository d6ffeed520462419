// Works around a fault of LLVM's x86 backend in `musttail` calls.

#include "lamfork/Backend/Passes.h"

#include "llvm/IR/Instructions.h"

using namespace llvm;

PreservedAnalyses lamfork::RelaxTailCallsPass::run(Function &function,
                                                   FunctionAnalysisManager &) {
  for (BasicBlock &block : function)
    if (CallInst *call = block.getTerminatingMustTailCall();
        call && call->getCallingConv() == CallingConv::Tail)
      call->setTailCallKind(CallInst::TCK_Tail);
  return PreservedAnalyses::allInSet<CFGAnalyses>();
}
