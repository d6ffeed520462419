// Splits values into words: hints, with a safe answer for those still open.

#include "Flattener.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

void Flattener::flatten(ArrayIsUniqueOp op) {
  define(op, IsUniqueOp::create(builder, getSlice(op.getArray()).buffer,
                                /*orLast=*/true)
                 .getResult());
}

void Flattener::flatten(ArrayAdjoinsOp op) {
  Slice prefix = getSlice(op.getArray());
  Value end = getAddress(prefix.data, prefix.length, op.getArray().getType());
  define(op, LLVM::ICmpOp::create(builder, LLVM::ICmpPredicate::eq, end,
                                  getSlice(op.getSuffix()).data)
                 .getResult());
}

void Flattener::flatten(ArrayPrefetchOp op) {
  Value address = getAddress(getSlice(op.getArray()).data,
                             getWord(op.getIndex()), op.getArray().getType());
  address.getDefiningOp<LLVM::GEPOp>().setNoWrapFlags(
      LLVM::GEPNoWrapFlags::none);
  LLVM::Prefetch::create(builder, address, /*rw=*/0, /*hint=*/3, /*cache=*/1);
}

void Flattener::flatten(ArrayAbsorbOp op) {
  defineAll(op.getResults(), getWords(op.getOperands()));
}

void Flattener::flatten(AddIfIntegersOp op) {
  if (!isa<IntegerType>(op.getType()))
    return define(op, getWords(op.getLhs()));
  define(op, arith::AddIOp::create(builder, getWord(op.getLhs()),
                                   getWord(op.getRhs()))
                 .getResult());
}

void Flattener::deny(Value hint) {
  define(hint, arith::ConstantIntOp::create(builder, 0, 1).getResult());
}
