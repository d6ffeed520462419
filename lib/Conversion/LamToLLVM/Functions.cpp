// Lowers functions, calls and closures, with their calling conventions.

#include "Patterns.h"
#include "lamfork/Conversion/LamToLLVM/LamToLLVM.h"
#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"
#include "lamfork/Runtime/ObjectModel.h"

#include "mlir/Dialect/Func/IR/FuncOps.h"

using namespace mlir;
using namespace lamfork;
using LLVM::CConv;

/// From this many ops, a function calls the fast paths instead of inlining
/// them.
static constexpr size_t minLongFunctionOps = 5000;

Conventions lamfork::chooseConventions(ModuleOp module) {
  Conventions conventions;
  for (auto function : module.getOps<func::FuncOp>()) {
    StringAttr name = function.getSymNameAttr();
    conventions[name] =
        function.isPublic() || function.isExternal()
            ? Convention{name, CConv::C}
            : Convention{StringAttr::get(module.getContext(),
                                         privateSymbolPrefix + name.getValue()),
                         CConv::Fast};
  }
  auto allowTailCalls = [&](StringAttr name) {
    if (CConv &cconv = conventions[name].cconv; cconv != CConv::C)
      cconv = CConv::Tail;
  };
  for (auto function : module.getOps<func::FuncOp>()) {
    if (function->hasAttr(lam::entryAttrName))
      conventions[function.getSymNameAttr()].cconv = CConv::Tail;
    for (Operation &op : function.getOps())
      if (op.hasAttr(lam::tailAttrName)) {
        allowTailCalls(function.getSymNameAttr());
        if (auto call = dyn_cast<func::CallOp>(op))
          allowTailCalls(call.getCalleeAttr().getAttr());
      }
  }
  return conventions;
}

/// LLVM returns what does not fit in registers through a pointer into the
/// caller's frame, which rules out a tail call. So functions with tail calls
/// take that pointer as their second argument, and pass it on.
static bool returnsInMemory(CConv cconv, TypeRange results) {
  return cconv == CConv::Tail &&
         (results.size() > 3 ||
          llvm::count_if(results, llvm::IsaPred<FloatType>) > 2);
}

static LLVM::LLVMFunctionType getFunctionType(MLIRContext *context, CConv cconv,
                                              TypeRange inputs,
                                              ArrayRef<Type> results) {
  bool inMemory = returnsInMemory(cconv, results);
  SmallVector<Type> params(inMemory ? 2 : 1,
                           LLVM::LLVMPointerType::get(context));
  llvm::append_range(params, inputs);
  Type result = inMemory || results.empty() ? LLVM::LLVMVoidType::get(context)
                : results.size() == 1
                    ? results.front()
                    : LLVM::LLVMStructType::getLiteral(context, results);
  return LLVM::LLVMFunctionType::get(result, params);
}

namespace {
template <typename Op>
class ConventionLowering : public RuntimeOpLowering<Op> {
public:
  ConventionLowering(ModuleLowering &lowering, const Conventions &conventions)
      : RuntimeOpLowering<Op>(lowering), conventions(conventions) {}

protected:
  /// Replaces `op` with a call of `name`, or else of `code`.
  LogicalResult replaceCall(Op op, CConv cconv, StringAttr name, Value code,
                            ValueRange args,
                            ConversionPatternRewriter &rewriter) const;

  const Conventions &conventions;
};

struct FuncLowering : ConventionLowering<func::FuncOp> {
  using ConventionLowering::ConventionLowering;

  LogicalResult
  matchAndRewrite(func::FuncOp op, OpAdaptor,
                  ConversionPatternRewriter &rewriter) const override {
    SmallVector<Type> inputs, results;
    if (failed(typeConverter->convertTypes(op.getArgumentTypes(), inputs)) ||
        failed(typeConverter->convertTypes(op.getResultTypes(), results)))
      return failure();
    auto [name, cconv] = conventions.at(op.getSymNameAttr());
    LLVM::LLVMFunctionType type =
        getFunctionType(getContext(), cconv, inputs, results);
    auto function = LLVM::LLVMFuncOp::create(rewriter, op.getLoc(), name, type,
                                             name == op.getSymNameAttr()
                                                 ? LLVM::Linkage::External
                                                 : LLVM::Linkage::Internal,
                                             /*dsoLocal=*/false, cconv);
    function.setNoInline(op.getNoInline());
    if (!op.isExternal()) {
      if (llvm::hasNItemsOrMore(op.getOps(), minLongFunctionOps))
        lowering.markLong(function);
      TypeConverter::SignatureConversion signature(inputs.size());
      signature.addInputs(type.getParams().drop_back(inputs.size()));
      for (auto [index, input] : llvm::enumerate(inputs))
        signature.addInputs(index, input);
      rewriter.inlineRegionBefore(op.getBody(), function.getBody(),
                                  function.end());
      rewriter.applySignatureConversion(&function.front(), signature,
                                        typeConverter);
    }
    rewriter.eraseOp(op);
    return success();
  }
};

struct ReturnLowering : RuntimeOpLowering<func::ReturnOp> {
  using RuntimeOpLowering::RuntimeOpLowering;

  LogicalResult
  matchAndRewrite(func::ReturnOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    auto function = cast<LLVM::LLVMFuncOp>(op->getParentOp());
    CodeBuilder builder(op.getLoc(), rewriter);
    SmallVector<Value> values = adaptor.getOperands();
    if (returnsInMemory(function.getCConv(),
                        adaptor.getOperands().getTypes())) {
      builder.storeWords(values, function.getArgument(1));
      values.clear();
    } else if (values.size() > 1) {
      values = {builder.makeStruct(values)};
    }
    rewriter.replaceOpWithNewOp<LLVM::ReturnOp>(op, values);
    return success();
  }
};

struct CallLowering : ConventionLowering<func::CallOp> {
  using ConventionLowering::ConventionLowering;

  LogicalResult
  matchAndRewrite(func::CallOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    auto [name, cconv] = conventions.at(op.getCalleeAttr().getAttr());
    return replaceCall(op, cconv, name, {}, adaptor.getOperands(), rewriter);
  }
};

struct CellCallLowering : ConventionLowering<lam::CellCallOp> {
  using ConventionLowering::ConventionLowering;

  LogicalResult
  matchAndRewrite(lam::CellCallOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    CodeBuilder builder(op.getLoc(), rewriter);
    Value code = builder.load(
        builder.getPointerType(),
        builder.offset(adaptor.getClosure(), cellHeaderBytes), cellRegion);
    return replaceCall(op, CConv::Tail, {}, code, adaptor.getOperands(),
                       rewriter);
  }
};

struct CellNewLowering : ConventionLowering<lam::CellNewOp> {
  using ConventionLowering::ConventionLowering;

  LogicalResult
  matchAndRewrite(lam::CellNewOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    CodeBuilder builder(op.getLoc(), rewriter);
    FlatSymbolRefAttr code;
    if (op.getCode())
      code = FlatSymbolRefAttr::get(
          conventions.at(op.getCodeAttr().getAttr()).name);
    LayoutKind kind = code ? LayoutKind::Closure : LayoutKind::Value;
    if (op.isStatic()) {
      rewriter.replaceOp(op, lowering.getStaticObject(builder, op.getLoc(),
                                                      kind, op.getTag(), code));
      return success();
    }

    SmallVector<Value> fields = adaptor.getFields();
    if (code)
      fields.insert(
          fields.begin(),
          LLVM::AddressOfOp::create(builder, builder.getPointerType(), code));
    unsigned layout = lowering.getLayoutIndex(kind, op.getShape().getTypes());
    Value cell = lowering.callFastPath(
        builder, op.getLoc(), "lamfork_cell_new", builder.getPointerType(),
        {builder.getFiber(), builder.makeInt(layout, 32),
         builder.makeInt(op.getTag(), 32), builder.makeInt(fields.size())});
    for (auto [index, field] : llvm::enumerate(fields))
      builder.store(field,
                    builder.offset(cell, cellHeaderBytes + index * wordBytes),
                    cellRegion);
    rewriter.replaceOp(op, cell);
    return success();
  }
};
} // namespace

template <typename Op>
LogicalResult
ConventionLowering<Op>::replaceCall(Op op, CConv cconv, StringAttr name,
                                    Value code, ValueRange args,
                                    ConversionPatternRewriter &rewriter) const {
  SmallVector<Type> results;
  if (failed(this->typeConverter->convertTypes(op.getResultTypes(), results)))
    return failure();
  auto caller = cast<LLVM::LLVMFuncOp>(op->getParentOp());
  auto exit = dyn_cast<func::ReturnOp>(op->getNextNode());
  bool isTail = op->hasAttr(lam::tailAttrName) && cconv == CConv::Tail &&
                caller.getCConv() == CConv::Tail && exit &&
                llvm::equal(exit.getOperands(), op.getResults());

  CodeBuilder builder(op.getLoc(), rewriter);
  SmallVector<Value> operands;
  if (code)
    operands.push_back(code);
  operands.push_back(builder.getFiber());
  Value memory;
  if (returnsInMemory(cconv, results)) {
    memory =
        isTail ? caller.getArgument(1) : builder.allocateWords(results.size());
    operands.push_back(memory);
  }
  llvm::append_range(operands, args);
  LLVM::LLVMFunctionType type =
      getFunctionType(op.getContext(), cconv, args.getTypes(), results);
  auto call = code ? LLVM::CallOp::create(builder, type, operands)
                   : LLVM::CallOp::create(builder, type, name, operands);
  call.setCConv(cconv);

  if (isTail) {
    call.setTailCallKind(LLVM::TailCallKind::MustTail);
    rewriter.replaceOpWithNewOp<LLVM::ReturnOp>(exit, call.getResults());
    rewriter.eraseOp(op);
    return success();
  }
  SmallVector<Value> values = call.getResults();
  if (memory)
    values = builder.loadWords(results, memory);
  else if (results.size() > 1)
    values = llvm::map_to_vector(
        llvm::seq<int64_t>(results.size()), [&](int64_t index) -> Value {
          return LLVM::ExtractValueOp::create(builder, call.getResult(),
                                              ArrayRef(index));
        });
  rewriter.replaceOp(op, values);
  return success();
}

void lamfork::populateFunctionPatterns(ModuleLowering &lowering,
                                       const Conventions &conventions,
                                       RewritePatternSet &patterns) {
  patterns.add<CallLowering, CellCallLowering, CellNewLowering, FuncLowering>(
      lowering, conventions);
  patterns.add<ReturnLowering>(lowering);
}
