// Replaces a structural op on a scalar or a string with plain ops, and one on
// an aggregate with a call.

#include "StructuralExpander.h"

#include "StructuralBodies.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace lamfork::lam;
using arith::CmpFPredicate;
using arith::CmpIPredicate;

static Value makeInt(ImplicitLocOpBuilder &builder, int64_t value) {
  return arith::ConstantIntOp::create(builder, value, 64);
}

/// The i64 that orders and identifies a Bool or a name. Others stay as they
/// are.
static Value toWord(ImplicitLocOpBuilder &builder, Value value) {
  if (value.getType().isInteger(1))
    return arith::ExtUIOp::create(builder, builder.getI64Type(), value);
  if (isa<LocType>(value.getType()))
    return LocToIntOp::create(builder, value);
  return value;
}

static Value expandPrimitive(ImplicitLocOpBuilder &builder, EqualOp op) {
  Value left = toWord(builder, op.getLhs());
  Value right = toWord(builder, op.getRhs());
  if (isa<StringType>(left.getType()))
    return StringEqualOp::create(builder, left, right);
  if (left.getType().isF64())
    return arith::CmpFOp::create(builder, CmpFPredicate::OEQ, left, right);
  return arith::CmpIOp::create(builder, CmpIPredicate::eq, left, right);
}

static Value expandPrimitive(ImplicitLocOpBuilder &builder, CompareOp op) {
  Value left = toWord(builder, op.getLhs());
  Value right = toWord(builder, op.getRhs());
  if (isa<StringType>(left.getType()))
    return StringCompareOp::create(builder, left, right);

  bool isFloat = left.getType().isF64();
  auto test = [&](CmpIPredicate ofInts, CmpFPredicate ofFloats) -> Value {
    if (isFloat)
      return arith::CmpFOp::create(builder, ofFloats, left, right);
    return arith::CmpIOp::create(builder, ofInts, left, right);
  };
  Value above = toWord(builder, test(CmpIPredicate::sgt, CmpFPredicate::OGT));
  Value below = test(CmpIPredicate::slt, CmpFPredicate::OLT);
  Value order =
      arith::SelectOp::create(builder, below, makeInt(builder, -1), above);
  if (!isFloat)
    return order;
  Value unordered =
      arith::CmpFOp::create(builder, CmpFPredicate::UNO, left, right);
  return arith::SelectOp::create(builder, unordered, makeInt(builder, 2),
                                 order);
}

static Value expandPrimitive(ImplicitLocOpBuilder &builder, HashOp op) {
  Type word = builder.getI64Type();
  Value value = toWord(builder, op.getValue());
  if (isa<StringType>(value.getType()))
    return RuntimeCallOp::create(builder, word, "lamfork_hash_bytes", value);
  if (value.getType().isF64()) {
    // Adding zero turns -0.0 into 0.0, which it equals.
    Value zero = arith::ConstantOp::create(builder, builder.getF64FloatAttr(0));
    value = arith::BitcastOp::create(
        builder, word, arith::AddFOp::create(builder, value, zero).getResult());
  }

  // Every bit of the result depends on every bit of the word.
  Value half = makeInt(builder, 32);
  Value factor = makeInt(builder, 0xD6E8FEB86659FD93);
  auto fold = [&](Value bits) -> Value {
    return arith::XOrIOp::create(builder, bits,
                                 arith::ShRUIOp::create(builder, bits, half));
  };
  for (int round = 0; round < 2; ++round)
    value = arith::MulIOp::create(builder, fold(value), factor);
  return fold(value);
}

static Value getText(ImplicitLocOpBuilder &builder, Value value, bool quoted) {
  Type type = value.getType();
  auto call = [&](StringRef function) -> Value {
    return RuntimeCallOp::create(builder, builder.getType<StringType>(),
                                 function, value);
  };
  if (isa<StringType>(type))
    return quoted ? call("lamfork_quote") : value;
  if (isa<LocType>(type))
    return call("lamfork_location_name");
  if (isa<FnType, ForallType>(type))
    return StringOp::create(builder, "<fn>");
  if (!type.isInteger(1))
    return call(type.isF64() ? "lamfork_format_float" : "lamfork_format_int");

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
  StringRef mnemonic = op->getName().stripDialect();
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
    if (Attribute replacement =
            replacements ? replacements.get(mnemonic) : nullptr)
      return callReplacement(builder, op, data, replacement, symbols);
  }

  func::FuncOp &function = functions[{op->getName(), type}];
  if (!function) {
    function = func::FuncOp::create(
        op->getLoc(), (mnemonic + "." + Twine(functions.size())).str(),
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
  } else if (isClosure || isa<StringType, LocType>(type) || type.isF64() ||
             type.isSignlessInteger(1) || type.isSignlessInteger(64)) {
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
