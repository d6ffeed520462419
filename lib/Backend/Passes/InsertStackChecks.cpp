// Lets generated code run on small stacks that grow on demand.

#include "FunctionSites.h"
#include "lamfork/Backend/Passes.h"
#include "lamfork/Math/Math.h"
#include "lamfork/Runtime/Api.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace lamfork;

/// The runtime's reserve below the limit holds two such frames: a guard's and a
/// grower's, or that of a function that needs no guard.
static constexpr uint64_t uncheckedBytes = LamforkUncheckedStackBytes / 2;

/// The return address, and the padding of a frame that is aligned for vectors.
static constexpr uint64_t frameOverhead = 72;

static uint64_t slotSize(const DataLayout &layout, Type *type) {
  return type->isSized() ? alignTo(layout.getTypeAllocSize(type), 8) : 0;
}

/// The stack that a guard with this signature takes beyond the reserve, while
/// it copies arguments and the result. Its caller has to provide that.
static uint64_t guardOverflow(const DataLayout &layout, FunctionType *type) {
  constexpr uint64_t copies = 4;
  uint64_t bytes = 0;
  for (Type *part : type->subtypes())
    bytes += copies * slotSize(layout, part);
  return bytes > uncheckedBytes ? bytes - uncheckedBytes : 0;
}

static bool callsGeneratedCode(const CallBase &call) {
  const Function *callee = call.getCalledFunction();
  return !callee || !callee->isDeclaration();
}

/// The stack that a call takes beyond the reserve before any check is made.
static uint64_t callOverflow(const CallBase &call) {
  if (callsGeneratedCode(call))
    return guardOverflow(call.getDataLayout(), call.getFunctionType());
  if (call.getCalledFunction()->getName().starts_with(libm::symbolPrefix))
    return libm::maxStackBytes -
           std::min<uint64_t>(libm::maxStackBytes, LamforkRuntimeStackBytes);
  return 0;
}

static uint64_t calleeOverflow(const Function &function) {
  uint64_t bytes = 0;
  for (const Instruction &instruction : instructions(function))
    if (auto *call = dyn_cast<CallBase>(&instruction))
      bytes = std::max(bytes, callOverflow(*call));
  return bytes;
}

/// Whether `function` ends the chain of calls with a frame that would fit the
/// reserve even if every value were spilled.
static bool fitsReserve(const Function &function) {
  const DataLayout &layout = function.getDataLayout();
  uint64_t bytes = 0;
  for (const Argument &argument : function.args())
    bytes += slotSize(layout, argument.getType());
  for (const Instruction &instruction : instructions(function)) {
    bytes += slotSize(layout, instruction.getType());
    if (auto *alloca = dyn_cast<AllocaInst>(&instruction))
      bytes += alloca->getAllocationSize(layout).value_or(
          TypeSize::getFixed(uncheckedBytes));
    if (auto *call = dyn_cast<CallBase>(&instruction))
      if (callsGeneratedCode(*call) && !call->isMustTailCall())
        return false;
  }
  return bytes <= uncheckedBytes && calleeOverflow(function) == 0;
}

static bool makesTailCalls(const Function &function) {
  return any_of(function, [](const BasicBlock &block) {
    return block.getTerminatingMustTailCall() != nullptr;
  });
}

/// The attributes of the parameters and the result, which affect the ABI.
static AttributeList signatureAttributes(const Function &function) {
  return function.getAttributes().removeFnAttributes(function.getContext());
}

/// Calls `callee` in the way that `model` expects to be called.
static CallInst *createCallLike(IRBuilder<> &builder, const Function &model,
                                Value *callee, ArrayRef<Value *> arguments) {
  CallInst *call =
      builder.CreateCall(model.getFunctionType(), callee, arguments);
  call->setCallingConv(model.getCallingConv());
  call->setAttributes(signatureAttributes(model));
  return call;
}

static void createReturn(IRBuilder<> &builder, Value *result) {
  if (result->getType()->isVoidTy())
    builder.CreateRetVoid();
  else
    builder.CreateRet(result);
}

namespace {

class GuardBuilder {
public:
  GuardBuilder(Module &module, ArrayRef<uint64_t> frames);

  /// Sends all uses of `body` through a guard that reads entry `index`, and
  /// that blames `site` when the stack cannot grow.
  void guard(Function &body, unsigned index, Constant *site);

private:
  Function *createFunction(FunctionType *type, const Twine &name);
  Function *createResumer(const Function &model, StructType *record);
  Function *getGrower(const Function &model);

  Module &module;
  LLVMContext &context;
  IntegerType *word;
  PointerType *pointer;
  GlobalVariable *limit;
  GlobalVariable *table;
  DenseMap<std::tuple<FunctionType *, CallingConv::ID, AttributeList>,
           Function *>
      growers;
};

} // namespace

GuardBuilder::GuardBuilder(Module &module, ArrayRef<uint64_t> frames)
    : module(module), context(module.getContext()),
      word(Type::getInt64Ty(context)), pointer(PointerType::get(context, 0)),
      limit(module.getOrInsertGlobal("lamfork_stack_limit", word)) {
  limit->setThreadLocalMode(GlobalValue::LocalExecTLSModel);
  limit->setDSOLocal(true);

  Constant *contents = ConstantDataArray::get(context, frames);
  table = new GlobalVariable(module, contents->getType(), /*isConstant=*/true,
                             GlobalValue::PrivateLinkage, contents,
                             "lamfork.frames");
  table->setExternallyInitialized(true);
  table->setSection(InsertStackChecksPass::tableSection);
}

Function *GuardBuilder::createFunction(FunctionType *type, const Twine &name) {
  Function *function =
      Function::Create(type, GlobalValue::InternalLinkage, name, module);
  function->setDoesNotThrow();
  function->setUWTableKind(UWTableKind::Async);
  BasicBlock::Create(context, "", function);
  return function;
}

/// Creates what runs on the new segment. It takes a `record` of the arguments,
/// the callee and room for the result.
Function *GuardBuilder::createResumer(const Function &model,
                                      StructType *record) {
  Function *resumer = createFunction(
      FunctionType::get(Type::getVoidTy(context), pointer, false),
      "lamfork.resume");
  IRBuilder<> builder(&resumer->front());
  auto field = [&](unsigned index) {
    return builder.CreateStructGEP(record, resumer->getArg(0), index);
  };
  SmallVector<Value *> arguments;
  for (unsigned index = 0; index <= model.arg_size(); ++index)
    arguments.push_back(
        builder.CreateLoad(record->getElementType(index), field(index)));
  Value *callee = arguments.pop_back_val();
  Value *result = createCallLike(builder, model, callee, arguments);
  if (!result->getType()->isVoidTy())
    builder.CreateStore(result, field(model.arg_size() + 1));
  builder.CreateRetVoid();
  return resumer;
}

/// Returns `result (arguments..., callee, site, bytes)`, which makes the call
/// on a segment with room for `bytes`. Functions of one signature share it.
Function *GuardBuilder::getGrower(const Function &model) {
  FunctionType *type = model.getFunctionType();
  Function *&grower =
      growers[{type, model.getCallingConv(), signatureAttributes(model)}];
  if (grower)
    return grower;

  Type *resultType = type->getReturnType();
  SmallVector<Type *> fields(type->params());
  fields.push_back(pointer);
  SmallVector<Type *> parameters(fields);
  parameters.append({pointer, word});
  if (!resultType->isVoidTy())
    fields.push_back(resultType);
  StructType *recordType = StructType::get(context, fields);

  grower = createFunction(FunctionType::get(resultType, parameters, false),
                          "lamfork.grow");
  IRBuilder<> builder(&grower->front());
  Value *record = builder.CreateAlloca(recordType);
  for (Argument &argument : drop_end(grower->args(), 2))
    builder.CreateStore(
        &argument,
        builder.CreateStructGEP(recordType, record, argument.getArgNo()));
  Value *bytes = builder.CreateAdd(
      grower->getArg(grower->arg_size() - 1),
      builder.getInt64(uncheckedBytes +
                       guardOverflow(module.getDataLayout(), type)));
  FunctionCallee growStack =
      module.getOrInsertFunction("lamfork_grow_stack", builder.getVoidTy(),
                                 word, pointer, pointer, pointer);
  Value *site = grower->getArg(grower->arg_size() - 2);
  Value *result = builder.CreateCall(
      growStack, {bytes, createResumer(model, recordType), record, site});
  if (!resultType->isVoidTy())
    result = builder.CreateLoad(
        resultType,
        builder.CreateStructGEP(recordType, record, fields.size() - 1));
  createReturn(builder, result);
  return grower;
}

void GuardBuilder::guard(Function &body, unsigned index, Constant *site) {
  Function *guard =
      createFunction(body.getFunctionType(), body.getName() + ".guard");
  guard->setCallingConv(body.getCallingConv());
  guard->setAttributes(signatureAttributes(body).addFnAttributes(
      context, AttrBuilder(context, guard->getAttributes().getFnAttrs())));
  // A result in memory was stored word by word, and wider loads would stall.
  guard->addFnAttr(Attribute::NoImplicitFloat);
  if (body.hasOptNone()) {
    guard->addFnAttr(Attribute::OptimizeNone);
    guard->addFnAttr(Attribute::NoInline);
  }
  guard->removeFromParent();
  module.getFunctionList().insert(body.getIterator(), guard);
  body.replaceAllUsesWith(guard);
  if (!body.hasLocalLinkage()) {
    guard->setLinkage(body.getLinkage());
    guard->takeName(&body);
    body.setLinkage(GlobalValue::InternalLinkage);
    body.setName(guard->getName() + ".body");
  }

  IRBuilder<> builder(&guard->front());
  Value *bytes = builder.CreateLoad(
      word, builder.CreateConstInBoundsGEP1_64(word, table, index));
  Value *lowest = builder.CreateAdd(
      builder.CreateLoad(word, builder.CreateThreadLocalAddress(limit)), bytes);
  Value *top = builder.CreatePtrToInt(builder.CreateStackSave(), word);
  BasicBlock *fits = BasicBlock::Create(context, "", guard);
  BasicBlock *overflows = BasicBlock::Create(context, "", guard);
  builder.CreateCondBr(builder.CreateICmpUGE(top, lowest), fits, overflows,
                       MDBuilder(context).createLikelyBranchWeights());

  // A result that is too large for registers rules out a guaranteed tail call,
  // but then the body cannot be part of a chain of those either.
  SmallVector<Value *> arguments(make_pointer_range(guard->args()));
  builder.SetInsertPoint(fits);
  CallInst *call = createCallLike(builder, body, &body, arguments);
  call->setTailCallKind(makesTailCalls(body) ? CallInst::TCK_MustTail
                                             : CallInst::TCK_Tail);
  createReturn(builder, call);

  // A jump here spares the guard a frame, but is not needed: a chain of tail
  // calls goes on within the new segment.
  builder.SetInsertPoint(overflows);
  arguments.append({&body, site, bytes});
  call = builder.CreateCall(getGrower(body), arguments);
  call->setTailCall();
  createReturn(builder, call);
}

PreservedAnalyses InsertStackChecksPass::run(Module &module,
                                             ModuleAnalysisManager &) {
  SmallVector<Function *> guarded;
  SmallVector<uint64_t> frames;
  for (Function &function : module) {
    if (function.isDeclaration() || function.isVarArg() ||
        fitsReserve(function))
      continue;
    // This makes the code generator report the size of the frame.
    function.addFnAttr("warn-stack-size", "0");
    function.addFnAttr(indexAttribute, std::to_string(guarded.size()));
    frames.push_back(frameOverhead + calleeOverflow(function));
    guarded.push_back(&function);
  }
  if (guarded.empty())
    return PreservedAnalyses::all();
  FunctionSites sites(module, preludeDirectory);
  GuardBuilder builder(module, frames);
  for (auto [index, function] : enumerate(guarded))
    builder.guard(*function, index, sites.get(*function));
  return PreservedAnalyses::none();
}
