// Splits values into words: functions and control flow.

#include "Flattener.h"
#include "lamfork/ABI/Entries.h"
#include "lamfork/Dialect/Lam/Analysis/Stage.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "llvm/ADT/TypeSwitch.h"

namespace lamfork::lam {
#define GEN_PASS_DEF_FLATTEN
#include "lamfork/Dialect/Lam/Transforms/Passes.h.inc"
} // namespace lamfork::lam

using namespace mlir;
using namespace lamfork::lam;

Flattener::Flattener(ModuleOp module)
    : module(module), symbols(module), factory(symbols),
      representation(module, symbols),
      builder(module.getLoc(), module.getContext()) {}

Flattener::Words Flattener::getWords(ValueRange values) {
  Words words;
  for (Value value : values)
    llvm::append_range(words, flattened[value]);
  return words;
}

void Flattener::defineAll(ValueRange values, ValueRange words) {
  for (Value value : values) {
    size_t count = representation.getWords(value.getType()).size();
    define(value, words.take_front(count));
    words = words.drop_front(count);
  }
}

SmallVector<Type> Flattener::getWordTypes(TypeRange types) {
  SmallVector<Type> words;
  for (Type type : types)
    llvm::append_range(words, representation.getWords(type));
  return words;
}

Value Flattener::getSite(Operation *op) {
  if (auto fallible = dyn_cast<FallibleOpInterface>(op))
    if (OperandRange site = fallible.getSiteMutable(); !site.empty())
      return getWord(site.front());
  return SiteOp::create(builder, op->getLoc(), op->getLoc());
}

Value Flattener::makeInt(int64_t value) {
  return arith::ConstantOp::create(builder, builder.getI64IntegerAttr(value));
}

Flattener::Words Flattener::makeNulls(TypeRange types) {
  return llvm::map_to_vector<3>(
      types, [&](Type type) -> Value { return NullOp::create(builder, type); });
}

void Flattener::flatten(AbsentOp op) {
  define(op, llvm::map_to_vector(representation.getWords(op.getType()),
                                 [&](Type type) -> Value {
                                   return AbsentOp::create(builder, type);
                                 }));
}

void Flattener::flattenBranch(Operation *op) {
  auto getTarget = [&](Block *old) { return newBlocks.lookup(old); };
  if (auto jump = dyn_cast<cf::BranchOp>(op)) {
    cf::BranchOp::create(builder, getTarget(jump.getDest()),
                         getWords(jump.getDestOperands()));
  } else if (auto fork = dyn_cast<cf::CondBranchOp>(op)) {
    cf::CondBranchOp::create(
        builder, getWord(fork.getCondition()), getTarget(fork.getTrueDest()),
        getWords(fork.getTrueDestOperands()), getTarget(fork.getFalseDest()),
        getWords(fork.getFalseDestOperands()));
  } else {
    auto choice = cast<cf::SwitchOp>(op);
    SmallVector<Words> operands;
    for (ValueRange values : choice.getCaseOperands())
      operands.push_back(getWords(values));
    cf::SwitchOp::create(
        builder, getWord(choice.getFlag()),
        getTarget(choice.getDefaultDestination()),
        getWords(choice.getDefaultOperands()), choice.getCaseValuesAttr(),
        llvm::map_to_vector(choice.getCaseDestinations(), getTarget),
        SmallVector<ValueRange>(operands.begin(), operands.end()));
  }
}

/// Keeps an op as it is, and packs those of its values that are not words.
void Flattener::flattenForeign(Operation *op) {
  SmallVector<Value> operands;
  for (Value operand : op->getOperands())
    operands.push_back(
        isWord(operand.getType())
            ? getWord(operand)
            : PackOp::create(builder, operand.getType(), getWords(operand)));
  Operation *copy = builder.insert(op->cloneWithoutRegions());
  copy->setOperands(operands);
  for (auto [old, result] : llvm::zip(op->getResults(), copy->getResults())) {
    if (isWord(old.getType()))
      define(old, result);
    else
      define(old, UnpackOp::create(builder, getWordTypes(old.getType()), result)
                      .getWords());
  }
}

static bool isGeneric(Operation *op) {
  return TypeSwitch<Operation *, bool>(op)
      .Case<CallOp, ApplyOp, ClosureOp>([](auto user) {
        return !user.getTypeArgs().empty() ||
               (isa<ClosureOp>(user) && isa<ForallType>(user.getType()));
      })
      .Default(llvm::IsaPred<ArithmeticOp, CompareOp, ConvertOp, EqualOp,
                             FormatOp, HashOp>);
}

LogicalResult Flattener::flattenOp(Operation *op) {
  builder.setLoc(op->getLoc());
  if (isGeneric(op))
    return op->emitOpError("must be monomorphised first");
  TypeSwitch<Operation *>(op)
      .Case<AbsentOp, AddIfIntegersOp, ApplyOp, ArrayAbsorbOp, ArrayAdjoinsOp,
            ArrayAllocateOp, ArrayAppendOp, ArrayCompactOp, ArrayGetOp,
            ArrayIsUniqueOp, ArrayLengthOp, ArrayMakeOp, ArrayPrefetchOp,
            ArrayPushOp, ArrayReserveOp, ArraySetOp, ArraySliceOp, ArraySplitOp,
            ArrayTakeOp, BundleGetOp, BundleOp, CallOp, ClosureMayReuseOp,
            ClosureOnlyAddsOp, ClosureOp, DivOp, ExternCallOp, GlobalGetOp,
            LocConstantOp, LocSetContainsOp, LocSetOp, PanicOp, RemOp,
            RuntimeCallOp, StringCompareOp, StringEqualOp, StringOp,
            StructGetOp, StructMakeOp, StructSetOp, StructTakeOp, TupleGetOp,
            TupleMakeOp, VariantMakeOp, VariantPayloadOp, VariantTagOp>(
          [&](auto valueOp) { flatten(valueOp); })
      .Case<BytesCastOp, LocFromIntOp, LocToIntOp, LocSetMembersOp, SignCastOp>(
          [&](auto cast) { define(cast, getWords(op->getOperands())); })
      .Case([&](func::CallOp call) { flattenCall(op, call.getCallee()); })
      .Case([&](func::ReturnOp) {
        func::ReturnOp::create(builder, getWords(op->getOperands()));
      })
      .Case<cf::BranchOp, cf::CondBranchOp, cf::SwitchOp>(
          [&](Operation *) { flattenBranch(op); })
      .Case([&](arith::SelectOp select) {
        Words words = getWords(select.getTrueValue());
        for (auto [word, other] :
             llvm::zip(words, getWords(select.getFalseValue())))
          word = arith::SelectOp::create(
              builder, getWord(select.getCondition()), word, other);
        define(select, words);
      })
      .Default([&](Operation *) { flattenForeign(op); });
  return success();
}

LogicalResult Flattener::flattenFunction(func::FuncOp function) {
  auto checkTypes = [&](Operation *op) -> LogicalResult {
    getWordTypes(op->getResultTypes());
    if (Type type = representation.getInvalidType())
      return op->emitOpError("uses ")
             << type << ", which has no representation";
    return success();
  };
  if (!getTypeParams(function).empty())
    return function.emitOpError("must be monomorphised first");
  FunctionType type =
      builder.getFunctionType(getWordTypes(function.getArgumentTypes()),
                              getWordTypes(function.getResultTypes()));
  Region body;
  SmallVector<Block *> order;
  if (!function.isExternal())
    order = getReversePostOrder(function.getBody());
  flattened.clear();
  newBlocks.clear();
  for (Block &old : function) {
    SmallVector<Type> types = getWordTypes(old.getArgumentTypes());
    Block *block = newBlocks[&old] = &body.emplaceBlock();
    block->addArguments(types,
                        SmallVector<Location>(types.size(), function.getLoc()));
    defineAll(old.getArguments(), block->getArguments());
  }
  if (failed(checkTypes(function)))
    return failure();
  for (Block *old : order) {
    builder.setInsertionPointToEnd(newBlocks[old]);
    for (Operation &op : *old)
      if (failed(checkTypes(&op)) || failed(flattenOp(&op)) ||
          failed(checkTypes(&op)))
        return failure();
  }

  function.getBody().takeBody(body);
  function.setType(type);
  function.removeArgAttrsAttr();
  function.removeResAttrsAttr();
  if (!function.isExternal()) {
    forwardBlockArguments(function.getBody());
    eraseDeadOps(function.getBody());
  }
  return success();
}

LogicalResult Flattener::run() {
  if (failed(requirePlainControlFlow(module)))
    return failure();
  declareSlots();
  module.walk([&](BundleOp bundle) {
    bundleSizes[bundle.getType()] = bundle.getEntries().size();
  });
  for (func::FuncOp function : llvm::to_vector(module.getOps<func::FuncOp>()))
    if (failed(flattenFunction(function)))
      return failure();
  if (!symbols.lookup("lamfork_init") &&
      (symbols.lookup("lamfork_main") || !module.getOps<GlobalOp>().empty() ||
       library::hasEntries(module.getOps<func::FuncOp>())))
    defineInitAndFini();
  return success();
}

namespace {
struct FlattenPass : lamfork::lam::impl::FlattenBase<FlattenPass> {
  void runOnOperation() override {
    ModuleOp module = getOperation();
    Stage stage = getStage(module);
    if (stage == Stage::Counted)
      return markAllAnalysesPreserved();
    if (stage == Stage::Values)
      module->setAttr(Representation::wideStructsAttrName,
                      UnitAttr::get(&getContext()));
    if (failed(Flattener(module).run()))
      return signalPassFailure();
    setStage(module, Stage::Flattened);
  }
};
} // namespace
