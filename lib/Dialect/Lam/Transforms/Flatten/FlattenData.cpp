// Splits values into leaves: tuples, structs and enums.

#include "Flattener.h"

#include "mlir/Dialect/Arith/IR/Arith.h"

using namespace mlir;
using namespace lamfork::lam;

/// The positions of one member's leaves among those of its variant.
static auto getMemberLeaves(const VariantShape &variant, unsigned index) {
  return llvm::seq(variant.starts[index], variant.starts[index + 1]);
}

void Flattener::construct(Operation *op, unsigned tag) {
  Value result = op->getResult(0);
  const DataShape &shape = representation.getShape(result.getType());
  Leaves members = getLeaves(op->getOperands());
  if (shape.isBoxed && shape.nullTag != tag)
    return define(result,
                  CellNewOp::create(builder, tag, FlatSymbolRefAttr(), members)
                      .getResult());

  Leaves leaves(shape.leaves.size());
  if (!shape.isBoxed && shape.variants.size() > 1)
    leaves.front() = makeInt(tag);
  for (auto [slot, leaf] : llvm::zip(shape.variants[tag].slots, members))
    leaves[slot] = leaf;
  for (auto [leaf, type] : llvm::zip(leaves, shape.leaves))
    if (!leaf)
      leaf = NullOp::create(builder, type);
  define(result, leaves);
}

Flattener::Leaves Flattener::project(Value whole, unsigned tag,
                                     unsigned index) {
  const DataShape &shape = representation.getShape(whole.getType());
  const VariantShape &variant = shape.variants[tag];
  Leaves leaves;
  for (unsigned leaf : getMemberLeaves(variant, index))
    leaves.push_back(
        shape.isBoxed
            ? CellLoadOp::create(builder, getLeaf(whole), leaf, variant.leaves,
                                 /*moves=*/false,
                                 /*nullable=*/isa<TupleType>(whole.getType()))
            : flattened[whole][variant.slots[leaf]]);
  return leaves;
}

/// Gives the struct with `field` in place of the one that it moves to `old`.
Flattener::Leaves Flattener::replaceField(Value record, unsigned index,
                                          ValueRange field, Leaves &old) {
  const DataShape &shape = representation.getShape(record.getType());
  const VariantShape &variant = shape.variants.front();
  Leaves leaves = getLeaves(record);
  if (shape.isBoxed)
    leaves = {CellOwnOp::create(builder, leaves.front(), Value())};
  for (auto [leaf, value] : llvm::zip(getMemberLeaves(variant, index), field)) {
    if (shape.isBoxed) {
      old.push_back(CellLoadOp::create(builder, leaves.front(), leaf,
                                       variant.leaves,
                                       /*moves=*/isRef(value)));
      CellStoreOp::create(builder, leaves.front(), leaf, value);
    } else {
      old.push_back(std::exchange(leaves[variant.slots[leaf]], value));
    }
  }
  return leaves;
}

void Flattener::flatten(TupleGetOp op) {
  define(op, project(op.getTuple(), 0, op.getIndex()));
}

void Flattener::flatten(StructGetOp op) {
  define(op, project(op.getRecord(), 0, op.getIndex()));
}

void Flattener::flatten(VariantPayloadOp op) {
  define(op, project(op.getVariant(), op.getTag(), op.getIndex()));
}

void Flattener::flatten(StructSetOp op) {
  Leaves old;
  define(op, replaceField(op.getRecord(), op.getIndex(),
                          getLeaves(op.getField()), old));
}

void Flattener::flatten(StructTakeOp op) {
  Leaves old;
  Leaves hole = makeNulls(representation.getLeaves(op.getField().getType()));
  define(op.getRest(), replaceField(op.getRecord(), op.getIndex(), hole, old));
  define(op.getField(), old);
}

void Flattener::flatten(VariantTagOp op) {
  const DataShape &shape = representation.getShape(op.getVariant().getType());
  if (shape.variants.size() <= 1)
    return define(op, makeInt(0));
  Value first = getLeaf(op.getVariant());
  if (!shape.isBoxed)
    return define(op, first);
  if (shape.variants.size() == 2 && shape.nullTag)
    return define(op, arith::SelectOp::create(
                          builder, IsNullOp::create(builder, first),
                          makeInt(*shape.nullTag), makeInt(1 - *shape.nullTag))
                          .getResult());
  IntegerAttr nullTag =
      shape.nullTag ? builder.getI16IntegerAttr(*shape.nullTag) : nullptr;
  define(op, CellTagOp::create(builder, first, nullTag).getResult());
}
