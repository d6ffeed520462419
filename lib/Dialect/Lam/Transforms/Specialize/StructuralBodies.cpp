// The bodies of the functions that compare, hash and format an aggregate.

#include "StructuralBodies.h"

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"

using namespace mlir;
using namespace lamfork::lam;
using arith::CmpIPredicate;

namespace {

class BodyBuilder {
public:
  BodyBuilder(func::FuncOp function, const Aggregate &aggregate)
      : builder(function.getLoc(), function.getContext()),
        body(function.getBody()), aggregate(aggregate) {
    builder.setInsertionPointToEnd(function.addEntryBlock());
  }

  template <typename ComparisonOp>
  void buildComparison(Value left, Value right, bool total);
  void buildHash(Value value);
  void buildFormat(Value text, Value value);

private:
  bool isSequence() const { return isa<ArrayType, LocSetType>(aggregate.type); }
  bool isEnum() const { return isa_and_present<EnumOp>(aggregate.declaration); }

  Value makeInt(int64_t value) {
    return arith::ConstantIntOp::create(builder, value, 64);
  }
  Value test(CmpIPredicate predicate, Value left, Value right) {
    return arith::CmpIOp::create(builder, predicate, left, right);
  }
  Value append(Value text, const Twine &literal) {
    return ArrayAppendOp::create(builder, text,
                                 StringOp::create(builder, literal.str()));
  }
  Value getLength(Value sequence) {
    return ArrayLengthOp::create(builder, sequence);
  }
  Value getElement(Value sequence, Value index) {
    return ArrayGetOp::create(builder, sequence, index, /*unchecked=*/true);
  }
  Value getField(Value value, unsigned variant, unsigned index);

  void emitReturn(Value result) { func::ReturnOp::create(builder, result); }
  void returnUnless(Value condition, Value result);
  void forEachVariant(Value value, function_ref<void(unsigned)> emitCase);
  Value fold(Value end, Value initial,
             function_ref<Value(Value index, Value carried)> emitRound);
  void formatSequence(Value text, Value value);

  ImplicitLocOpBuilder builder;
  Region &body;
  const Aggregate &aggregate;
};

} // namespace

Value BodyBuilder::getField(Value value, unsigned variant, unsigned index) {
  if (!aggregate.declaration)
    return TupleGetOp::create(builder, value, index);
  Type type = aggregate.variants[variant].getType(index);
  if (isEnum())
    return VariantPayloadOp::create(builder, type, value, variant, index);
  return StructGetOp::create(builder, type, value, index);
}

void BodyBuilder::returnUnless(Value condition, Value result) {
  Block *leave = &body.emplaceBlock(), *next = &body.emplaceBlock();
  cf::CondBranchOp::create(builder, condition, next, leave);
  builder.setInsertionPointToEnd(leave);
  emitReturn(result);
  builder.setInsertionPointToEnd(next);
}

/// `emitCase` must return.
void BodyBuilder::forEachVariant(Value value,
                                 function_ref<void(unsigned)> emitCase) {
  unsigned count = aggregate.variants.size();
  Value tag = count > 1 ? VariantTagOp::create(builder, value) : Value();
  for (unsigned variant = 0; variant + 1 < count; ++variant) {
    Block *match = &body.emplaceBlock(), *next = &body.emplaceBlock();
    cf::CondBranchOp::create(
        builder, test(CmpIPredicate::eq, tag, makeInt(variant)), match, next);
    builder.setInsertionPointToEnd(match);
    emitCase(variant);
    builder.setInsertionPointToEnd(next);
  }
  emitCase(count - 1);
}

/// A loop from 0 up to `end`, which gives what its last round carries.
Value BodyBuilder::fold(Value end, Value initial,
                        function_ref<Value(Value, Value)> emitRound) {
  Block *head = &body.emplaceBlock(), *round = &body.emplaceBlock();
  Block *done = &body.emplaceBlock();
  Value index = head->addArgument(builder.getI64Type(), builder.getLoc());
  Value carried = head->addArgument(initial.getType(), builder.getLoc());
  cf::BranchOp::create(builder, head, ValueRange{makeInt(0), initial});

  builder.setInsertionPointToEnd(head);
  cf::CondBranchOp::create(builder, test(CmpIPredicate::slt, index, end), round,
                           done);
  builder.setInsertionPointToEnd(round);
  Value result = emitRound(index, carried);
  Value next = arith::AddIOp::create(builder, index, makeInt(1));
  cf::BranchOp::create(builder, head, ValueRange{next, result});
  builder.setInsertionPointToEnd(done);
  return carried;
}

/// The first pair of parts that differ decides. The last pair is compared by a
/// tail call, so a long list takes no stack.
template <typename ComparisonOp>
void BodyBuilder::buildComparison(Value left, Value right, bool total) {
  constexpr bool isEquality = std::is_same_v<ComparisonOp, EqualOp>;
  Value same =
      isEquality ? arith::ConstantIntOp::create(builder, 1, 1) : makeInt(0);
  auto compare = [&](Value first, Value second) -> Value {
    return ComparisonOp::create(builder, first, second, total);
  };
  auto requireSame = [&](Value first, Value second) {
    Value result = compare(first, second);
    returnUnless(test(CmpIPredicate::eq, result, same), result);
  };

  if (isSequence()) {
    Value leftLength = getLength(left), rightLength = getLength(right);
    if (isEquality)
      requireSame(leftLength, rightLength);
    Value shared = arith::MinSIOp::create(builder, leftLength, rightLength);
    fold(shared, same, [&](Value index, Value carried) {
      Value first = getElement(left, index);
      requireSame(first, getElement(right, index));
      return carried;
    });
    return emitReturn(compare(leftLength, rightLength));
  }

  if (aggregate.variants.size() > 1) {
    Value tag = VariantTagOp::create(builder, left);
    requireSame(tag, VariantTagOp::create(builder, right));
  }
  forEachVariant(left, [&](unsigned variant) {
    unsigned count = aggregate.variants[variant].size();
    for (unsigned index = 0; index < count; ++index) {
      Value first = getField(left, variant, index);
      Value second = getField(right, variant, index);
      if (index + 1 == count)
        return emitReturn(compare(first, second));
      requireSame(first, second);
    }
    emitReturn(same);
  });
}

/// Starts from the length or the tag. Without the mixing after each part, the
/// hash would be linear, and parts could change places across levels.
void BodyBuilder::buildHash(Value value) {
  Value factor = makeInt(0x9E3779B97F4A7C15);
  auto combine = [&](Value hash, Value part) -> Value {
    Value shifted = arith::MulIOp::create(builder, hash, factor);
    return mixBits(
        builder,
        arith::AddIOp::create(builder, shifted, HashOp::create(builder, part)));
  };
  if (isSequence()) {
    Value length = getLength(value);
    return emitReturn(fold(length, length, [&](Value index, Value hash) {
      return combine(hash, getElement(value, index));
    }));
  }
  forEachVariant(value, [&](unsigned variant) {
    Value hash = makeInt(variant);
    for (unsigned index = 0; index < aggregate.variants[variant].size();
         ++index)
      hash = combine(hash, getField(value, variant, index));
    emitReturn(hash);
  });
}

void BodyBuilder::formatSequence(Value text, Value value) {
  bool isSet = isa<LocSetType>(aggregate.type);
  Value length = getLength(value);
  Value separator = StringOp::create(builder, ", ");
  text = append(text, isSet ? "{" : "[");
  text = fold(length, text, [&](Value index, Value before) -> Value {
    Value zero = makeInt(0);
    Value width = arith::SelectOp::create(
        builder, test(CmpIPredicate::eq, index, zero), zero, makeInt(2));
    before = ArrayAppendOp::create(
        builder, before, ArraySliceOp::create(builder, separator, zero, width));
    return FormatOp::create(builder, before, getElement(value, index),
                            /*quoted=*/true);
  });
  emitReturn(append(text, isSet ? "}" : "]"));
}

void BodyBuilder::buildFormat(Value text, Value value) {
  if (isSequence())
    return formatSequence(text, value);
  auto getName = [](ArrayAttr names, unsigned index) {
    return cast<StringAttr>(names[index]).getValue();
  };
  auto record = dyn_cast_if_present<StructOp>(aggregate.declaration);
  forEachVariant(value, [&](unsigned variant) {
    unsigned count = aggregate.variants[variant].size();
    // The literal text since the last field. A symbol's suffix is not shown.
    std::string pending;
    if (record)
      pending = record.getSymName().split('.').first;
    if (isEnum())
      pending = getName(cast<EnumOp>(aggregate.declaration).getVariantNames(),
                        variant);
    bool hasParentheses = count > 0 || !isEnum();
    if (hasParentheses)
      pending += "(";

    Value result = text;
    for (unsigned index = 0; index < count; ++index) {
      if (record)
        pending += (getName(record.getFieldNames(), index) + ": ").str();
      result = append(result, pending);
      result =
          FormatOp::create(builder, result, getField(value, variant, index),
                           /*quoted=*/true);
      pending = index + 1 < count ? ", " : "";
    }
    emitReturn(append(result, pending + (hasParentheses ? ")" : "")));
  });
}

bool lamfork::lam::isTotal(Operation *op) {
  auto equal = dyn_cast<EqualOp>(op);
  auto compare = dyn_cast<CompareOp>(op);
  return (equal && equal.getTotal()) || (compare && compare.getTotal());
}

Value lamfork::lam::mixBits(ImplicitLocOpBuilder &builder, Value word) {
  Value half = arith::ConstantIntOp::create(builder, 32, 64);
  Value factor = arith::ConstantIntOp::create(builder, 0xD6E8FEB86659FD93, 64);
  auto fold = [&](Value bits) -> Value {
    return arith::XOrIOp::create(builder, bits,
                                 arith::ShRUIOp::create(builder, bits, half));
  };
  for (int round = 0; round < 2; ++round)
    word = arith::MulIOp::create(builder, fold(word), factor);
  return fold(word);
}

void lamfork::lam::buildStructuralBody(func::FuncOp function, Operation *op,
                                       const Aggregate &aggregate) {
  BodyBuilder builder(function, aggregate);
  Value first = function.getArguments().front();
  Value last = function.getArguments().back();
  if (aggregate.declaration && aggregate.variants.empty()) {
    // An enum with no variants has no values to be called with.
    auto end =
        ImplicitLocOpBuilder::atBlockEnd(op->getLoc(), &function.front());
    Value result = AbsentOp::create(end, op->getResult(0).getType());
    func::ReturnOp::create(end, result);
  } else if (isa<EqualOp>(op)) {
    builder.buildComparison<EqualOp>(first, last, isTotal(op));
  } else if (isa<CompareOp>(op)) {
    builder.buildComparison<CompareOp>(first, last, isTotal(op));
  } else if (isa<HashOp>(op)) {
    builder.buildHash(first);
  } else {
    builder.buildFormat(first, last);
  }
}
