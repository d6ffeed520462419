// How the types of a collective op must fit one another.

#include "lamfork/Dialect/Chor/IR/ChorOps.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::chor;

/// Checks that `value` has the local type `local`, and the holders of `like` if
/// that is given.
static LogicalResult expect(Operation *op, TypedValue<AtType> value, Type local,
                            TypedValue<AtType> like = {}) {
  AtType type = value.getType();
  SetAttr holders = (like ? like : value).getType().getHolders();
  if (type.getLocalType() == local && type.getHolders() == holders)
    return success();
  return op->emitOpError("expected ")
         << AtType::get(local, holders, type.isEach()) << ", but got " << type;
}

static Type getLocal(TypedValue<AtType> value) {
  return value.getType().getLocalType();
}

LogicalResult RanksOp::verify() {
  return expect(*this, getResult(), IntegerType::get(getContext(), 64));
}

LogicalResult GatherOp::verify() {
  return expect(*this, getResult(), lam::ArrayType::get(getLocal(getValue())));
}

LogicalResult ScatterOp::verify() {
  return expect(*this, getArray(), lam::ArrayType::get(getLocal(getResult())));
}

LogicalResult ExchangeOp::verify() {
  if (!isa<lam::ArrayType>(getLocal(getArray())))
    return emitOpError("needs an array at each sender");
  return expect(*this, getResult(), getLocal(getArray()));
}

template <typename Op>
static LogicalResult verifyShift(Op op) {
  TypedValue<AtType> value = op.getValue(), distance = op.getDistance();
  return success(succeeded(expect(op, distance, getLocal(distance), value)) &&
                 succeeded(expect(op, op.getResult(), getLocal(value), value)));
}

LogicalResult ShiftOp::verify() {
  if (failed(verifyShift(*this)))
    return failure();
  return expect(*this, getFound(), IntegerType::get(getContext(), 1),
                getValue());
}

LogicalResult RotateOp::verify() { return verifyShift(*this); }

LogicalResult AllReduceOp::verify() {
  Type type = getLocal(getValue());
  return success(
      succeeded(expect(*this, getCombine(),
                       lam::FnType::get({type, type}, type), getValue())) &&
      succeeded(expect(*this, getResult(), type, getValue())));
}

LogicalResult SetAtOp::verify() {
  Type type = getLocal(getValue());
  return success(succeeded(expect(*this, getReplacement(), type)) &&
                 succeeded(expect(*this, getResult(), type, getValue())));
}
