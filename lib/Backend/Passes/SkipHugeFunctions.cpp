// Keeps LLVM's optimiser away from the functions that would take it too long.

#include "lamfork/Backend/Passes.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

using namespace llvm;

static constexpr unsigned maxInstructions = 30'000;
static constexpr unsigned maxCalls = 3'000;
/// The scheduler relates each two accesses that no call or branch separates.
static constexpr unsigned maxAccessesInARow = 1'500;

static bool isCall(const Instruction &instruction) {
  return isa<CallBase>(instruction) && !isa<IntrinsicInst>(instruction);
}

static bool isHuge(const Function &function) {
  unsigned count = 0, calls = 0, accessesInARow = 0;
  for (const Instruction &instruction : instructions(function)) {
    ++count;
    calls += isCall(instruction);
    accessesInARow += isa<LoadInst, StoreInst>(instruction);
    if (count > maxInstructions || calls > maxCalls ||
        accessesInARow > maxAccessesInARow)
      return true;
    if (isCall(instruction) ||
        (instruction.isTerminator() && instruction.getNumSuccessors() != 1))
      accessesInARow = 0;
  }
  return false;
}

PreservedAnalyses lamfork::SkipHugeFunctionsPass::run(Module &module,
                                                      ModuleAnalysisManager &) {
  bool changed = false;
  for (Function &function : make_filter_range(module, isHuge)) {
    changed = true;
    function.addFnAttr(Attribute::OptimizeNone);
    function.addFnAttr(Attribute::NoInline);
    for (Instruction &instruction : instructions(function))
      if (isCall(instruction))
        cast<CallBase>(instruction).setIsNoInline();
  }
  return changed ? PreservedAnalyses::none() : PreservedAnalyses::all();
}
