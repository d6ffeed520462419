// Splits values into words: calls and closures.

#include "Flattener.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"

using namespace mlir;
using namespace lamfork::lam;

void Flattener::flattenCall(Operation *op, StringRef callee) {
  auto call =
      func::CallOp::create(builder, callee, getWordTypes(op->getResultTypes()),
                           getWords(op->getOperands()));
  defineAll(op->getResults(), call.getResults());
}

void Flattener::flatten(CallOp op) { flattenCall(op, op.getCallee()); }

void Flattener::flatten(ApplyOp op) {
  define(op, CellCallOp::create(builder, getWordTypes(op.getType()),
                                getWord(op.getCallee()), getWords(op.getArgs()))
                 .getResults());
}

/// The code of a closure: it loads the captures and calls the function.
FlatSymbolRefAttr Flattener::getClosureEntry(ClosureOp closure) {
  SmallVector<Type> fields = getWordTypes(closure.getCaptures().getTypes());
  func::FuncOp &entry = entries[{closure.getCalleeAttr(), fields.size()}];
  if (entry)
    return SymbolRefAttr::get(entry);

  Operation *callee = symbols.lookup(closure.getCalleeAttr().getAttr());
  auto type = cast<FnType>(closure.getType());
  SmallVector<Type> inputs = getWordTypes(type.getInputs());
  inputs.insert(inputs.begin(), builder.getType<RefType>());
  SmallVector<Type> results = getWordTypes(type.getResult());
  entry = func::FuncOp::create(callee->getLoc(), "",
                               builder.getFunctionType(inputs, results));
  entry->setAttr(entryAttrName, builder.getUnitAttr());
  factory.add(entry, closure.getCallee() + ".entry", callee);

  auto body =
      ImplicitLocOpBuilder::atBlockEnd(entry.getLoc(), entry.addEntryBlock());
  fields.insert(fields.begin(), builder.getType<LLVM::LLVMPointerType>());
  TupleType shape = builder.getTupleType(fields);
  Words args;
  for (unsigned index = 1; index < fields.size(); ++index)
    args.push_back(
        CellLoadOp::create(body, entry.getArgument(0), index, shape));
  llvm::append_range(args, entry.getArguments().drop_front());
  func::ReturnOp::create(
      body, func::CallOp::create(body, closure.getCallee(), results, args)
                .getResults());
  return SymbolRefAttr::get(entry);
}

void Flattener::flatten(ClosureOp op) {
  define(op, CellNewOp::create(builder, 0, getClosureEntry(op),
                               getWords(op.getCaptures()))
                 .getResult());
}

void Flattener::flatten(BundleOp op) {
  define(op, CellNewOp::create(builder, 0, FlatSymbolRefAttr(),
                               getWords(op.getEntries()))
                 .getResult());
}

void Flattener::flatten(BundleGetOp op) {
  unsigned size =
      std::max(bundleSizes.lookup(op.getBundle().getType()), op.getIndex() + 1);
  TupleType shape =
      builder.getTupleType(SmallVector<Type>(size, builder.getType<RefType>()));
  define(op, CellLoadOp::create(builder, getWord(op.getBundle()), op.getIndex(),
                                shape)
                 .getResult());
}

void Flattener::flattenCCall(Operation *op, StringRef callee, ValueRange args) {
  Value result = op->getResult(0);
  ArrayRef<Type> written = representation.getWords(result.getType());
  Type returned;
  if (!written.empty() && written.front().isIntOrFloat())
    returned = written.consume_front();
  define(result, CCallOp::create(builder, returned, written, callee, args,
                                 isa<ExternCallOp>(op))
                     .getResults());
}

void Flattener::flatten(RuntimeCallOp op) {
  Words args = getWords(op.getArgs());
  if (op.getFallible())
    args.insert(args.begin(), getSite(op));
  flattenCCall(op, op.getCallee(), args);
}

void Flattener::flatten(ExternCallOp op) {
  // C passes a narrow integer in 32 bits, and only its type knows the sign.
  Words args;
  for (Value arg : op.getArgs()) {
    llvm::append_range(args, getWords(arg));
    Type type = arg.getType();
    if (!type.isInteger(8) && !type.isInteger(16))
      continue;
    Type wide = builder.getI32Type();
    args.back() = type.isUnsignedInteger()
                      ? builder.createOrFold<arith::ExtUIOp>(wide, args.back())
                      : builder.createOrFold<arith::ExtSIOp>(wide, args.back());
  }
  flattenCCall(op, op.getCallee(), args);
}

void Flattener::flatten(PanicOp op) {
  Words args = getWords(op.getMessage());
  args.insert(args.begin(), getSite(op));
  CCallOp::create(builder, Type(), TypeRange(),
                  LAMFORK_RUNTIME(lamfork_fail).name, args);
  define(op, makeNulls(representation.getWords(op.getType())));
}
