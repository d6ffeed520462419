// Replaces a structural op on a scalar or a string with plain ops, and one on
// an aggregate with a call.

#include "StructuralExpander.h"

#include "Numbers.h"
#include "StructuralBodies.h"
#include "lamfork/ABI/RuntimeFunctions.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Runtime/Strings.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;
using arith::CmpFPredicate;
using arith::CmpIPredicate;

static Value makeInt(ImplicitLocOpBuilder &builder, int64_t value) {
  return arith::ConstantIntOp::create(builder, value, 64);
}

/// The number that orders and identifies a name. Others stay as they are.
static Value toNumber(ImplicitLocOpBuilder &builder, Value value) {
  return isa<LocType>(value.getType()) ? LocToIntOp::create(builder, value)
                                       : value;
}

static Value toWord(ImplicitLocOpBuilder &builder, Value value) {
  return convertNumber(builder, toNumber(builder, value), builder.getI64Type());
}

static Value isNan(ImplicitLocOpBuilder &builder, Value value) {
  return arith::CmpFOp::create(builder, CmpFPredicate::UNO, value, value);
}

static Value expandPrimitive(ImplicitLocOpBuilder &builder, EqualOp op) {
  Value left = op.getLhs(), right = op.getRhs();
  if (isa<StringType>(left.getType()))
    return StringEqualOp::create(builder, left, right);
  if (!left.getType().isFloat()) {
    left = toWord(builder, left);
    return arith::CmpIOp::create(builder, CmpIPredicate::eq, left,
                                 toWord(builder, right));
  }
  Value same = arith::CmpFOp::create(builder, CmpFPredicate::OEQ, left, right);
  if (!op.getTotal())
    return same;
  Value first = isNan(builder, left);
  return arith::OrIOp::create(
      builder, same,
      arith::AndIOp::create(builder, first, isNan(builder, right)));
}

static Value expandPrimitive(ImplicitLocOpBuilder &builder, CompareOp op) {
  Value left = toNumber(builder, op.getLhs());
  Value right = toNumber(builder, op.getRhs());
  if (isa<StringType>(left.getType()))
    return StringCompareOp::create(builder, left, right);

  Value above = toWord(builder, isLess(builder, right, left));
  Value below = isLess(builder, left, right);
  Value order =
      arith::SelectOp::create(builder, below, makeInt(builder, -1), above);
  if (!left.getType().isFloat())
    return order;
  Value ofNans = makeInt(builder, 2);
  if (op.getTotal()) {
    Value first = toWord(builder, isNan(builder, left));
    ofNans = arith::SubIOp::create(builder, first,
                                   toWord(builder, isNan(builder, right)));
  }
  Value unordered =
      arith::CmpFOp::create(builder, CmpFPredicate::UNO, left, right);
  return arith::SelectOp::create(builder, unordered, ofNans, order);
}

static Value expandPrimitive(ImplicitLocOpBuilder &builder, HashOp op) {
  Type word = builder.getI64Type();
  Value value = op.getValue();
  if (isa<StringType>(value.getType()))
    return RuntimeCallOp::create(
        builder, word, LAMFORK_RUNTIME(lamfork_hash_bytes).name, value);
  // 2^64 over the golden ratio, which spreads consecutive numbers evenly.
  if (!value.getType().isFloat() && op.getQuick())
    return arith::MulIOp::create(builder, toWord(builder, value),
                                 makeInt(builder, 0x9E3779B97F4A7C15));
  if (!value.getType().isFloat())
    return mixBits(builder, toWord(builder, value));

  // Adding zero turns -0.0 into 0.0, which it equals. A NaN's own bits depend
  // on who computed it.
  value = convertNumber(builder, value, builder.getF64Type());
  Value zero = arith::ConstantOp::create(builder, builder.getF64FloatAttr(0));
  Value bits = arith::BitcastOp::create(
      builder, word, arith::AddFOp::create(builder, value, zero).getResult());
  Value anyNan = makeInt(builder, 0x7FF8000000000000);
  return mixBits(builder, arith::SelectOp::create(
                              builder, isNan(builder, value), anyNan, bits));
}

static Value getText(ImplicitLocOpBuilder &builder, Value value, bool quoted) {
  Type type = value.getType();
  auto call = [&](const abi::Function &function, Value arg) -> Value {
    return RuntimeCallOp::create(builder, builder.getType<StringType>(),
                                 function.name, arg);
  };
  if (isa<StringType>(type))
    return quoted ? call(LAMFORK_RUNTIME(lamfork_quote), value) : value;
  if (isa<LocType>(type))
    return call(LAMFORK_RUNTIME(lamfork_location_name), value);
  if (isa<FnType, ForallType>(type))
    return StringOp::create(builder, "<fn>");
  if (type.isF32())
    return call(LAMFORK_RUNTIME(lamfork_format_float32), value);
  if (type.isF64())
    return call(LAMFORK_RUNTIME(lamfork_format_float), value);
  if (type.isUnsignedInteger(64))
    return call(LAMFORK_RUNTIME(lamfork_format_unsigned), value);
  if (!type.isInteger(1))
    return call(LAMFORK_RUNTIME(lamfork_format_int), toWord(builder, value));

  Value both = StringOp::create(builder, "falsetrue");
  Value cut = makeInt(builder, 5);
  Value start =
      arith::SelectOp::create(builder, value, cut, makeInt(builder, 0));
  Value end = arith::SelectOp::create(builder, value, makeInt(builder, 9), cut);
  return ArraySliceOp::create(builder, both, start, end);
}

static Value expandPrimitive(ImplicitLocOpBuilder &builder, FormatOp op) {
  Value text = getText(builder, op.getValue(), op.getQuoted());
  auto literal = op.getPrefix().getDefiningOp<StringOp>();
  if (literal && literal.getValue().empty())
    return text;
  return ArrayAppendOp::create(builder, op.getPrefix(), text);
}

/// Calls the function that the struct's `lam.structural` names for the op.
static FailureOr<Value> callReplacement(ImplicitLocOpBuilder &builder,
                                        Operation *op, DataType type,
                                        Attribute replacement,
                                        SymbolTable &symbols) {
  auto name = dyn_cast<FlatSymbolRefAttr>(replacement);
  auto callee = name ? symbols.lookup<func::FuncOp>(name.getAttr()) : nullptr;
  ArrayRef<Type> typeArgs = type.getTypeArgs();
  if (!callee || getTypeParams(callee).size() != typeArgs.size() ||
      substitute(callee.getFunctionType(), getTypeParams(callee), typeArgs) !=
          builder.getFunctionType(op->getOperandTypes(), op->getResultTypes()))
    return op->emitOpError() << "cannot be replaced by " << replacement
                             << ", which is not a function of the same type";
  return CallOp::create(builder, op->getResult(0).getType(), name.getValue(),
                        typeArgs, op->getOperands())
      .getResult();
}

FailureOr<Value>
StructuralExpander::expandAggregate(ImplicitLocOpBuilder &builder,
                                    Operation *op, Type type) {
  StringRef plain = op->getName().stripDialect();
  StringAttr mnemonic =
      builder.getStringAttr(plain + (isTotal(op) ? "_total" : ""));
  Aggregate aggregate;
  aggregate.type = type;
  if (auto tuple = dyn_cast<TupleType>(type))
    aggregate.variants = {tuple};
  if (auto data = dyn_cast<DataType>(type)) {
    aggregate.declaration = symbols.lookup(data.getSymbol().getAttr());
    auto variants = getVariants(aggregate.declaration, data);
    if (failed(variants))
      return op->emitOpError() << "is applied to the undeclared type " << type;
    aggregate.variants = std::move(*variants);
    auto replacements = aggregate.declaration->getAttrOfType<DictionaryAttr>(
        LamDialect::structuralAttrName);
    for (StringRef key : {mnemonic.getValue(), plain})
      if (Attribute replacement =
              replacements ? replacements.get(key) : nullptr)
        return callReplacement(builder, op, data, replacement, symbols);
  }

  func::FuncOp &function = functions[{mnemonic, type}];
  if (!function) {
    function = func::FuncOp::create(
        op->getLoc(),
        (mnemonic.getValue() + "." + Twine(functions.size())).str(),
        builder.getFunctionType(op->getOperandTypes(), op->getResultTypes()));
    function.setPrivate();
    function->setAttr(LamDialect::preludeAttrName, builder.getUnitAttr());
    symbols.insert(function);
    buildStructuralBody(function, op, aggregate);
  }
  return CallOp::create(builder, op->getResult(0).getType(), function.getName(),
                        TypeRange(), op->getOperands())
      .getResult();
}

LogicalResult StructuralExpander::expand(Operation *op) {
  ImplicitLocOpBuilder builder(op->getLoc(), op);
  Type type = op->getOperands().back().getType();
  bool isClosure = isa<FnType, ForallType>(type);

  FailureOr<Value> result;
  if (isa<TupleType, ArrayType, LocSetType, DataType>(type)) {
    result = expandAggregate(builder, op, type);
  } else if (isClosure && !isa<FormatOp>(op)) {
    Value message = StringOp::create(
        builder, isa<HashOp>(op) ? "a function cannot be hashed"
                                 : "functions cannot be compared");
    result = PanicOp::create(builder, op->getResult(0).getType(), message)
                 .getResult();
  } else if (isClosure || isa<StringType, LocType>(type) || isNumber(type) ||
             type.isSignlessInteger(1)) {
    result =
        llvm::TypeSwitch<Operation *, Value>(op)
            .Case<EqualOp, CompareOp, HashOp, FormatOp>([&](auto primitive) {
              return expandPrimitive(builder, primitive);
            })
            .DefaultUnreachable("not a structural op");
  } else {
    return op->emitOpError() << "is not defined on the type " << type;
  }
  if (failed(result))
    return failure();
  op->getResult(0).replaceAllUsesWith(*result);
  op->erase();
  return success();
}
