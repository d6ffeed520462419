// The places in the source that are blamed when a stack cannot grow.

#include "FunctionSites.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace lamfork;

static constexpr StringLiteral siteAttribute = "lamfork-site";

void FunctionSites::attach(Function &function, StringRef file, unsigned line,
                           unsigned column) {
  function.addFnAttr(siteAttribute,
                     (file + ":" + Twine(line) + ":" + Twine(column)).str());
}

static bool callsItself(const Function *function) {
  return any_of(function->users(), [&](const User *user) {
    const auto *call = dyn_cast<CallBase>(user);
    return call && call->getFunction() == function;
  });
}

FunctionSites::FunctionSites(Module &module, StringRef preludeDirectory)
    : module(module) {
  SmallVector<const Function *> reached;
  for (const Function &function : module) {
    StringRef place = function.getFnAttribute(siteAttribute).getValueAsString();
    if (place.empty() ||
        (!preludeDirectory.empty() && place.starts_with(preludeDirectory)))
      continue;
    places[&function] = place;
    reached.push_back(&function);
  }
  // Of several callers, a recursive one has most likely filled the stack.
  llvm::partition(reached, callsItself);
  for (size_t next = 0; next < reached.size(); ++next) {
    StringRef place = places.lookup(reached[next]);
    for (const Instruction &instruction : instructions(*reached[next]))
      for (const Value *operand : instruction.operand_values())
        if (const auto *callee = dyn_cast<Function>(operand))
          if (places.try_emplace(callee, place).second)
            reached.push_back(callee);
  }
}

Constant *FunctionSites::get(const Function &function) {
  IRBuilder<> builder(module.getContext());
  auto [fileAndLine, columnText] = places.lookup(&function).rsplit(':');
  auto [file, lineText] = fileAndLine.rsplit(':');
  unsigned line = 0;
  unsigned column = 0;
  if (lineText.getAsInteger(10, line) || columnText.getAsInteger(10, column))
    return Constant::getNullValue(builder.getPtrTy());

  Constant *&fileName = fileNames[file];
  if (!fileName)
    fileName = builder.CreateGlobalString(file, "", 0, &module);
  Constant *site = ConstantStruct::getAnon(
      {fileName, builder.getInt32(line), builder.getInt32(column)});
  return new GlobalVariable(module, site->getType(), /*isConstant=*/true,
                            GlobalValue::PrivateLinkage, site);
}
