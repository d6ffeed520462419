// Splits values into words: globals, with the functions that set and free them.

#include "Flattener.h"

using namespace mlir;
using namespace lamfork::lam;

void Flattener::declareSlots() {
  for (GlobalOp global : module.getOps<GlobalOp>()) {
    builder.setInsertionPoint(global);
    for (Type word : representation.getWords(global.getType())) {
      auto slot =
          SlotOp::create(builder, global.getLoc(),
                         factory.getFreshName(global.getSymName()), word);
      symbols.insert(slot);
      slots[global.getSymNameAttr()].push_back(slot);
    }
  }
}

void Flattener::flatten(GlobalGetOp op) {
  Words words;
  for (SlotOp slot : slots[op.getGlobalAttr().getAttr()])
    words.push_back(
        SlotLoadOp::create(builder, slot.getType(), slot.getSymName()));
  define(op, words);
}

void Flattener::defineInitAndFini() {
  builder.setLoc(module.getLoc());
  auto defineFunction = [&](StringRef name) {
    builder.setInsertionPointToEnd(module.getBody());
    auto function =
        func::FuncOp::create(builder, name, builder.getFunctionType({}, {}));
    builder.setInsertionPointToEnd(function.addEntryBlock());
    return func::ReturnOp::create(builder);
  };
  Operation *initEnd = defineFunction("lamfork_init");
  Operation *finiEnd = defineFunction("lamfork_fini");

  for (GlobalOp global :
       llvm::make_early_inc_range(module.getOps<GlobalOp>())) {
    builder.setLoc(global.getLoc());
    builder.setInsertionPoint(initEnd);
    auto call =
        func::CallOp::create(builder, global.getInitializer(),
                             getWordTypes(global.getType()), ValueRange());
    for (auto [slot, word] :
         llvm::zip(slots[global.getSymNameAttr()], call.getResults())) {
      builder.setInsertionPoint(initEnd);
      SlotStoreOp::create(builder, slot.getSymName(), word);
      builder.setInsertionPoint(finiEnd);
      if (isRef(word))
        SlotStoreOp::create(builder, slot.getSymName(),
                            NullOp::create(builder, word.getType()));
    }
    symbols.erase(global);
  }
}
