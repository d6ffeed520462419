// Splits values into words: tuples, structs and enums.

#include "Flattener.h"

#include "mlir/Dialect/Arith/IR/Arith.h"

using namespace mlir;
using namespace lamfork::lam;

/// The positions of one member's words among those of its variant.
static auto getMemberWords(const VariantShape &variant, unsigned index) {
  return llvm::seq(variant.starts[index], variant.starts[index + 1]);
}

void Flattener::construct(Operation *op, unsigned tag) {
  Value result = op->getResult(0);
  const DataShape &shape = representation.getShape(result.getType());
  Words members = getWords(op->getOperands());
  if (shape.isBoxed && shape.nullTag != tag)
    return define(result,
                  CellNewOp::create(builder, tag, FlatSymbolRefAttr(), members)
                      .getResult());

  Words words(shape.words.size());
  if (!shape.isBoxed && shape.variants.size() > 1)
    words.front() = makeInt(tag);
  for (auto [slot, word] : llvm::zip(shape.variants[tag].slots, members))
    words[slot] = word;
  for (auto [word, type] : llvm::zip(words, shape.words))
    if (!word)
      word = NullOp::create(builder, type);
  define(result, words);
}

Flattener::Words Flattener::project(Value whole, unsigned tag, unsigned index) {
  const DataShape &shape = representation.getShape(whole.getType());
  const VariantShape &variant = shape.variants[tag];
  Words words;
  for (unsigned word : getMemberWords(variant, index))
    words.push_back(
        shape.isBoxed
            ? CellLoadOp::create(builder, getWord(whole), word, variant.words,
                                 /*moves=*/false,
                                 /*nullable=*/isa<TupleType>(whole.getType()))
            : flattened[whole][variant.slots[word]]);
  return words;
}

/// Gives the struct with `field` in place of the one that it moves to `old`.
Flattener::Words Flattener::replaceField(Value record, unsigned index,
                                         ValueRange field, Words &old) {
  const DataShape &shape = representation.getShape(record.getType());
  const VariantShape &variant = shape.variants.front();
  Words words = getWords(record);
  if (shape.isBoxed)
    words = {CellOwnOp::create(builder, words.front(), Value())};
  for (auto [word, value] : llvm::zip(getMemberWords(variant, index), field)) {
    if (shape.isBoxed) {
      old.push_back(CellLoadOp::create(builder, words.front(), word,
                                       variant.words,
                                       /*moves=*/isRef(value)));
      CellStoreOp::create(builder, words.front(), word, value);
    } else {
      old.push_back(std::exchange(words[variant.slots[word]], value));
    }
  }
  return words;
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
  Words old;
  define(op, replaceField(op.getRecord(), op.getIndex(),
                          getWords(op.getField()), old));
}

void Flattener::flatten(StructTakeOp op) {
  Words old;
  Words hole = makeNulls(representation.getWords(op.getField().getType()));
  define(op.getRest(), replaceField(op.getRecord(), op.getIndex(), hole, old));
  define(op.getField(), old);
}

void Flattener::flatten(VariantTagOp op) {
  const DataShape &shape = representation.getShape(op.getVariant().getType());
  if (shape.variants.size() <= 1)
    return define(op, makeInt(0));
  Value first = getWord(op.getVariant());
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
