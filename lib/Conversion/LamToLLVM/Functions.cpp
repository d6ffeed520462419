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
    conventions[name].numInputs = function.getNumArguments();
    conventions[name].isExternal = function.isExternal();
  }
  auto allowTailCalls = [&](StringAttr name) {
    if (CConv &cconv = conventions[name].cconv; cconv != CConv::C)
      cconv = CConv::Tail;
  };
  for (auto function : module.getOps<func::FuncOp>()) {
    if (function->hasAttr(lam::entryAttrName))
      conventions[function.getSymNameAttr()].cconv = CConv::Tail;
    if (auto twin = function->getAttrOfType<FlatSymbolRefAttr>(
            lam::borrowingEntryAttrName)) {
      StringAttr twinName = conventions.lookup(twin.getAttr()).name;
      Convention &convention = conventions[function.getSymNameAttr()];
      convention.borrowingTwin = twinName;
      if (twinName)
        convention.dispatcher = StringAttr::get(
            module.getContext(), convention.name.getValue() + ".dispatch");
    }
    for (Operation &op : function.getOps())
      if (op.hasAttr(lam::tailAttrName)) {
        allowTailCalls(function.getSymNameAttr());
        if (auto call = dyn_cast<func::CallOp>(op))
          allowTailCalls(call.getCalleeAttr().getAttr());
      }
  }
  return conventions;
}

/// Fills in a function that passes its call on to the code of a closure, or to
/// the twin of that if the closure's address says that it is only borrowed.
static void buildDispatcher(LLVM::LLVMFuncOp dispatcher, LLVM::LLVMFuncOp code,
                            LLVM::LLVMFuncOp twin, unsigned closureIndex) {
  CodeBuilder builder(dispatcher.getLoc(), OpBuilder(dispatcher.getContext()));
  Block *entry = dispatcher.addEntryBlock(builder);
  Value closure = entry->getArgument(closureIndex);
  auto passTo = [&](LLVM::LLVMFuncOp callee, int64_t offset) {
    Block *block = builder.createBlock(&dispatcher.getBody(), dispatcher.end());
    SmallVector<Value> args(entry->getArguments());
    args[closureIndex] = builder.offset(closure, offset);
    auto call = LLVM::CallOp::create(builder, callee, args);
    call.setCConv(CConv::Tail);
    call.setTailCallKind(LLVM::TailCallKind::MustTail);
    LLVM::ReturnOp::create(builder, call.getResults());
    return block;
  };
  Block *borrowed = passTo(twin, -borrowedClosureBit);
  Block *consumed = passTo(code, 0);
  static_assert(borrowedClosureBit == 1, "the truncation tests the lowest bit");
  builder.setInsertionPointToEnd(entry);
  Value isBorrowed = LLVM::TruncOp::create(
      builder, builder.getI1Type(),
      LLVM::PtrToIntOp::create(builder, builder.getI64Type(), closure)
          .getResult());
  LLVM::CondBrOp::create(builder, isBorrowed, borrowed, consumed);
}

void lamfork::defineDispatchers(ModuleOp module,
                                const Conventions &conventions) {
  SymbolTable symbols(module);
  DenseMap<StringAttr, const Convention *> byNewName;
  for (const Convention &convention : llvm::make_second_range(conventions))
    if (convention.dispatcher)
      byNewName[convention.name] = &convention;
  for (auto code : llvm::to_vector(module.getOps<LLVM::LLVMFuncOp>())) {
    const Convention *convention = byNewName.lookup(code.getSymNameAttr());
    if (!convention)
      continue;
    OpBuilder builder(code);
    auto dispatcher = LLVM::LLVMFuncOp::create(
        builder, code.getLoc(), convention->dispatcher, code.getFunctionType(),
        LLVM::Linkage::Internal, /*dsoLocal=*/false, CConv::Tail);
    buildDispatcher(dispatcher, code,
                    symbols.lookup<LLVM::LLVMFuncOp>(convention->borrowingTwin),
                    code.getNumArguments() - convention->numInputs);
  }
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
    // Its calls declare it, as C's.
    if (op.isExternal()) {
      rewriter.eraseOp(op);
      return success();
    }
    StringAttr name = conventions.at(op.getSymNameAttr()).name;
    CConv cconv = conventions.at(op.getSymNameAttr()).cconv;
    LLVM::LLVMFunctionType type =
        getFunctionType(getContext(), cconv, inputs, results);
    auto function = LLVM::LLVMFuncOp::create(rewriter, op.getLoc(), name, type,
                                             name == op.getSymNameAttr()
                                                 ? LLVM::Linkage::External
                                                 : LLVM::Linkage::Internal,
                                             /*dsoLocal=*/false, cconv);
    function.setNoInline(op.getNoInline());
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
    const Convention &callee = conventions.at(op.getCalleeAttr().getAttr());
    if (!callee.isExternal)
      return replaceCall(op, callee.cconv, callee.name, {},
                         adaptor.getOperands(), rewriter);
    CodeBuilder builder(op.getLoc(), rewriter);
    Type type = op.getNumResults() == 0
                    ? Type()
                    : typeConverter->convertType(op.getType(0));
    Value result = callExtern(op.getCallee(), type, adaptor.getOperands(),
                              builder, lowering);
    rewriter.replaceOp(op, result ? ValueRange(result) : ValueRange());
    return success();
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
    SmallVector<Value> args = adaptor.getOperands();
    if (op.getBorrowing())
      args.front() = builder.offset(args.front(), borrowedClosureBit);
    return replaceCall(op, CConv::Tail, {}, code, args, rewriter);
  }
};

struct CellNewLowering : ConventionLowering<lam::CellNewOp> {
  using ConventionLowering::ConventionLowering;

  LogicalResult
  matchAndRewrite(lam::CellNewOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    CodeBuilder builder(op.getLoc(), rewriter);
    FlatSymbolRefAttr code;
    if (op.getCode()) {
      const Convention &entry = conventions.at(op.getCodeAttr().getAttr());
      code = FlatSymbolRefAttr::get(entry.dispatcher ? entry.dispatcher
                                                     : entry.name);
    }
    LayoutKind kind = code ? LayoutKind::Closure : LayoutKind::Value;
    if (op.isStatic()) {
      rewriter.replaceOp(op, lowering.getStaticObject(builder, op.getLoc(),
                                                      kind, op.getTag(), code));
      return success();
    }

    SmallVector<Value> fields = adaptor.getFields();
    for (auto [field, original] : llvm::zip_equal(fields, op.getFields()))
      if (isa<lam::SiteType>(original.getType()))
        field = encodeSite(field, builder, lowering);
    if (code)
      fields.insert(
          fields.begin(),
          LLVM::AddressOfOp::create(builder, builder.getPointerType(), code));
    unsigned layout = lowering.getLayoutIndex(kind, op.getShape().getTypes());
    Value cell = lowering.call(
        builder, op.getLoc(), LAMFORK_RUNTIME(lamfork_cell_new),
        builder.getFiber(), builder.makeInt(layout, 32),
        builder.makeInt(op.getTag(), 32), builder.makeInt(fields.size()));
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
