// Turns long runs of constant stores into copies from read-only data.

#include "lamfork/Backend/Passes.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;

/// LLVM sees through fewer stores, and they cost it little.
static constexpr size_t minStores = 64;

namespace {
/// Stores to neighbouring addresses, with no other access between them.
struct Run {
  SmallVector<StoreInst *> stores;
  const Value *base = nullptr;
  int64_t end = 0;
};
} // namespace

/// Whether `store` writes a constant that fills its bytes in a packed struct.
static bool storesData(const StoreInst &store) {
  const auto *value = dyn_cast<Constant>(store.getValueOperand());
  const DataLayout &layout = store.getDataLayout();
  return value && store.isSimple() && !value->isThreadDependent() &&
         layout.getTypeSizeInBits(value->getType()) ==
             layout.getTypeAllocSizeInBits(value->getType());
}

static void findRuns(BasicBlock &block, SmallVectorImpl<Run> &runs) {
  const DataLayout &layout = block.getDataLayout();
  Run run;
  auto finish = [&] {
    if (run.stores.size() >= minStores)
      runs.push_back(std::move(run));
    run = {};
  };
  for (Instruction &instruction : block) {
    auto *store = dyn_cast<StoreInst>(&instruction);
    if (!store || !storesData(*store)) {
      if (instruction.mayReadOrWriteMemory())
        finish();
      continue;
    }
    Value *address = store->getPointerOperand();
    APInt offset(layout.getIndexTypeSizeInBits(address->getType()), 0);
    const Value *base = address->stripAndAccumulateConstantOffsets(
        layout, offset, /*AllowNonInbounds=*/true);
    if (base != run.base || offset.getSExtValue() != run.end)
      finish();
    run.stores.push_back(store);
    run.base = base;
    run.end = offset.getSExtValue() +
              layout.getTypeAllocSize(store->getValueOperand()->getType());
  }
  finish();
}

static void replaceWithCopy(ArrayRef<StoreInst *> stores, Module &module) {
  SmallVector<Constant *> values;
  for (StoreInst *store : stores)
    values.push_back(cast<Constant>(store->getValueOperand()));
  Constant *contents = ConstantStruct::getAnon(values, /*Packed=*/true);
  auto *table =
      new GlobalVariable(module, contents->getType(), /*isConstant=*/true,
                         GlobalValue::PrivateLinkage, contents, "table");
  table->setUnnamedAddr(GlobalValue::UnnamedAddr::Global);
  Align alignment = stores.front()->getAlign();
  table->setAlignment(alignment);
  IRBuilder<>(stores.front())
      .CreateMemCpy(
          stores.front()->getPointerOperand(), alignment, table, alignment,
          module.getDataLayout().getTypeAllocSize(contents->getType()));
  for (StoreInst *store : reverse(stores)) {
    Value *address = store->getPointerOperand();
    store->eraseFromParent();
    RecursivelyDeleteTriviallyDeadInstructions(address);
  }
}

PreservedAnalyses
lamfork::CopyConstantTablesPass::run(Module &module, ModuleAnalysisManager &) {
  SmallVector<Run> runs;
  for (Function &function : module) {
    // The lowering has cut long blocks into chains of short ones.
    for (BasicBlock &block : make_early_inc_range(function))
      MergeBlockIntoPredecessor(&block);
    for (BasicBlock &block : function)
      findRuns(block, runs);
  }
  for (const Run &run : runs)
    replaceWithCopy(run.stores, module);
  return PreservedAnalyses::none();
}
