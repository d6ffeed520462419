// Cuts a large module into parts that can become machine code at the same time.

#include "Parts.h"

#include "llvm/Analysis/CFG.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/Bitcode/BitcodeWriter.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace lamfork;

/// A smaller part would not repay its share of reading and linking.
static constexpr uint64_t minPartInstructions = 6'000;
static constexpr uint64_t maxParts = 16;

/// The usual register allocator takes quadratic time in the number of blocks.
/// That is worth it for a loop, such as an interpreter's.
static bool needsQuickAllocator(const Function &function) {
  constexpr size_t maxBlocks = 3'000;
  if (function.size() <= maxBlocks)
    return false;
  SmallVector<std::pair<const BasicBlock *, const BasicBlock *>> backEdges;
  FindFunctionBackedges(function, backEdges);
  return backEdges.empty();
}

/// Aliases, groups of sections and assembly would tie parts together.
static bool canBeCut(const Module &module) {
  return module.alias_empty() && module.ifunc_empty() &&
         module.getModuleInlineAsm().empty() &&
         none_of(module.functions(),
                 [](const Function &function) { return function.hasComdat(); });
}

/// The copies of the runtime's fast paths must not meet their originals. No C
/// name has a dot, so one with a dot is free.
static void share(GlobalObject &object) {
  if (!object.hasLocalLinkage())
    return;
  if (!object.getName().contains('.') || object.getName().starts_with("."))
    object.setName("lfk." + object.getName().str());
  object.setLinkage(GlobalValue::ExternalLinkage);
  object.setVisibility(GlobalValue::HiddenVisibility);
}

ModuleParts::ModuleParts(Module &module) {
  uint64_t total = module.getInstructionCount();
  if (total < 2 * minPartInstructions || !canBeCut(module))
    return;
  // A power of two spreads evenly over the usual numbers of cores.
  partCount = bit_floor(std::min(total / minPartInstructions, maxParts));
  uint64_t before = 0;
  for (Function &function : module) {
    owners.push_back(before * partCount / total);
    before += function.getInstructionCount();
    if (needsQuickAllocator(function))
      hugePart = owners.back() = partCount;
  }
  if (hugePart)
    ++partCount;
  for (GlobalObject &object : module.global_objects())
    share(object);
  BitcodeWriter writer(bitcode);
  writer.writeModule(module);
  writer.writeStrtab();
}

Expected<std::unique_ptr<Module>>
ModuleParts::load(unsigned part, LLVMContext &context) const {
  assert(partCount > 1 && part < partCount && "no such part");
  Expected<std::unique_ptr<Module>> module = getLazyBitcodeModule(
      MemoryBufferRef(StringRef(bitcode.data(), bitcode.size()), "lamfork"),
      context);
  if (!module)
    return module;
  for (auto [function, owner] : zip(**module, owners))
    if (owner != part && !function.isDeclaration())
      function.deleteBody();
  if (Error error = (*module)->materializeAll())
    return error;
  if (part == 0)
    return module;

  for (GlobalVariable &variable : make_early_inc_range((*module)->globals())) {
    if (variable.hasAppendingLinkage()) {
      variable.eraseFromParent();
    } else if (!variable.isDeclaration()) {
      variable.setInitializer(nullptr);
      variable.setLinkage(GlobalValue::ExternalLinkage);
      variable.setComdat(nullptr);
    }
  }
  // The code generator would list each hidden declaration, used or not.
  for (GlobalObject &object :
       make_early_inc_range((*module)->global_objects())) {
    object.removeDeadConstantUsers();
    if (object.isDeclaration() && object.use_empty())
      object.eraseFromParent();
  }
  return module;
}
