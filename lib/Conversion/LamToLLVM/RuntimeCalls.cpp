// Lowers globals, checks, calls of C, and the values of other dialects' ops.

#include "Patterns.h"
#include "lamfork/Conversion/LamToLLVM/LamToLLVM.h"
#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"
#include "lamfork/Runtime/ObjectModel.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

using Values = SmallVector<Value>;

static constexpr StringLiteral slotRegion = "global";

static std::string getSlotSymbol(StringRef name) {
  return (privateSymbolPrefix + name).str();
}

static Values lower(SlotOp op, SlotOp::Adaptor, CodeBuilder &builder,
                    ModuleLowering &) {
  LLVM::GlobalOp::create(builder, builder.getI64Type(), /*isConstant=*/false,
                         LLVM::Linkage::Internal,
                         getSlotSymbol(op.getSymName()),
                         builder.getI64IntegerAttr(0), wordBytes);
  return {};
}

static Values lower(SlotLoadOp op, SlotLoadOp::Adaptor, CodeBuilder &builder,
                    ModuleLowering &lowering) {
  Value address = LLVM::AddressOfOp::create(builder, builder.getPointerType(),
                                            getSlotSymbol(op.getSlot()));
  return {builder.load(lowering.getTypeConverter().convertType(op.getType()),
                       address, slotRegion)};
}

static Values lower(SlotStoreOp op, SlotStoreOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  Value address = LLVM::AddressOfOp::create(builder, builder.getPointerType(),
                                            getSlotSymbol(op.getSlot()));
  if (isRef(op.getValue())) {
    lowering.call(builder, op.getLoc(), LAMFORK_RUNTIME(lamfork_share),
                  builder.getFiber(), adaptor.getValue());
    lowering.call(builder, op.getLoc(), LAMFORK_RUNTIME(lamfork_release),
                  builder.getFiber(),
                  builder.load(builder.getPointerType(), address, slotRegion));
  }
  builder.store(adaptor.getValue(), address, slotRegion);
  return {};
}

static Values lower(SiteOp op, SiteOp::Adaptor, CodeBuilder &builder,
                    ModuleLowering &lowering) {
  return {lowering.getSite(builder, op.getLoc(), op.getFileAttr(), op.getLine(),
                           op.getColumn())};
}

/// The call goes through a stub that finds the arguments in memory and puts the
/// result there.
Value lamfork::callExtern(StringRef name, Type result, ValueRange args,
                          CodeBuilder &builder, ModuleLowering &lowering) {
  LLVM::LLVMFuncOp stub = lowering.defineFunction(
      (name + ".stub").str(),
      LLVM::LLVMFunctionType::get(builder.getType<LLVM::LLVMVoidType>(),
                                  builder.getPointerType()));
  CodeBuilder body(stub.getLoc(), OpBuilder::atBlockEnd(&stub.front()));
  LLVM::CallOp call = lowering.callRuntime(
      body, body.getLoc(), name, result,
      body.loadWords(args.getTypes(), stub.getArgument(0)));
  body.storeWords(call.getResults(), stub.getArgument(0));
  LLVM::ReturnOp::create(body, ValueRange());

  Value frame = builder.allocateWords(std::max<size_t>(args.size(), 1));
  builder.storeWords(args, frame);
  lowering.call(builder, builder.getLoc(), LAMFORK_RUNTIME(lamfork_call_c),
                builder.getFiber(), LLVM::AddressOfOp::create(builder, stub),
                frame);
  return result ? builder.load(result, frame) : Value();
}

/// An empty sequence may have no address, but `memcpy` and its kin need one.
static Value avoidNull(Value data, CodeBuilder &builder,
                       ModuleLowering &lowering) {
  return LLVM::SelectOp::create(
      builder, builder.isNull(data),
      lowering.getConstantData(builder, builder.getLoc(),
                               builder.getI64TensorAttr({0})),
      data);
}

static Values lower(CCallOp op, CCallOp::Adaptor adaptor, CodeBuilder &builder,
                    ModuleLowering &lowering) {
  auto convert = [&](Type type) {
    return lowering.getTypeConverter().convertType(type);
  };
  Values args;
  if (!op.getIsExtern())
    args.push_back(builder.getFiber());
  for (auto [original, converted] : llvm::zip(op.getArgs(), adaptor.getArgs()))
    if (op.getIsExtern() && isa<LLVM::LLVMPointerType>(original.getType()))
      args.push_back(avoidNull(converted, builder, lowering));
    else if (!isRef(original))
      args.push_back(converted);
  SmallVector<Type> written =
      llvm::map_to_vector(op.getWritten().getTypes(), convert);
  if (!written.empty())
    args.push_back(builder.allocateWords(written.size()));

  Type result = op.getReturned() ? convert(op.getReturned().getType()) : Type();
  Values results;
  if (!op.getIsExtern())
    results =
        lowering.callRuntime(builder, op.getLoc(), op.getCallee(), result, args)
            .getResults();
  else if (Value returned =
               callExtern(op.getCallee(), result, args, builder, lowering))
    results = {returned};
  if (!written.empty())
    llvm::append_range(results, builder.loadWords(written, args.back()));
  return results;
}

namespace {
struct CheckLowering : RuntimeOpLowering<CheckOp> {
  using RuntimeOpLowering::RuntimeOpLowering;

  LogicalResult
  matchAndRewrite(CheckOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    CodeBuilder builder(op.getLoc(), rewriter);
    Block *before = op->getBlock();
    Block *after = rewriter.splitBlock(before, op->getIterator());
    Block *failure = builder.createBlock(after);
    Attribute message = builder.getStringAttr(op.getMessage().str() + '\0');
    Values args = adaptor.getArgs();
    args.resize(CheckOp::maxArgs, builder.makeInt(0));
    // The runtime finds the fiber itself, which frees a register here.
    Value noFiber = LLVM::ZeroOp::create(builder, builder.getPointerType());
    Value format = lowering.getConstantData(builder, op.getLoc(), message);
    lowering.call(builder, op.getLoc(), LAMFORK_RUNTIME(lamfork_fail_format),
                  noFiber, adaptor.getSite(), format, args[0], args[1],
                  args[2]);
    LLVM::UnreachableOp::create(builder);

    builder.setInsertionPointToEnd(before);
    LLVM::CondBrOp::create(builder, adaptor.getCondition(), after, failure);
    rewriter.eraseOp(op);
    return success();
  }
};

/// Whether `words` are those of `value`, and so fill its converted form.
bool areWordsOf(ValueRange words, Value value, ModuleLowering &lowering) {
  return llvm::equal(words.getTypes(),
                     lowering.getRepresentation().getWords(value.getType()));
}

struct PackLowering : RuntimeOpLowering<PackOp> {
  using RuntimeOpLowering::RuntimeOpLowering;

  LogicalResult
  matchAndRewrite(PackOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    if (!areWordsOf(op.getWords(), op, lowering))
      return failure();
    CodeBuilder builder(op.getLoc(), rewriter);
    Values words = adaptor.getWords();
    if (isa<LLVM::LLVMArrayType>(typeConverter->convertType(op.getType()))) {
      for (Value &word : words)
        word = ModuleLowering::toWord(builder, op.getLoc(), word);
      words = {builder.makeArray(builder.getI64Type(), words)};
    }
    rewriter.replaceOp(op, words);
    return success();
  }
};

struct UnpackLowering : RuntimeOpLowering<UnpackOp> {
  using RuntimeOpLowering::RuntimeOpLowering;

  LogicalResult
  matchAndRewrite(UnpackOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    if (!areWordsOf(op.getWords(), op.getValue(), lowering))
      return failure();
    Value whole = adaptor.getValue();
    if (!isa<LLVM::LLVMArrayType>(whole.getType())) {
      rewriter.replaceOp(op, whole);
      return success();
    }
    Values words;
    for (auto [index, type] : llvm::enumerate(op.getResultTypes())) {
      Value word = LLVM::ExtractValueOp::create(rewriter, op.getLoc(), whole,
                                                ArrayRef<int64_t>(index));
      words.push_back(ModuleLowering::fromWord(
          rewriter, op.getLoc(), word, typeConverter->convertType(type)));
    }
    rewriter.replaceOp(op, words);
    return success();
  }
};
} // namespace

void lamfork::populateRuntimePatterns(ModuleLowering &lowering,
                                      RewritePatternSet &patterns) {
  patterns.add<LowerWith<SlotOp, lower>, LowerWith<SlotLoadOp, lower>,
               LowerWith<SlotStoreOp, lower>, LowerWith<SiteOp, lower>,
               LowerWith<CCallOp, lower>, CheckLowering, PackLowering,
               UnpackLowering>(lowering);
}
