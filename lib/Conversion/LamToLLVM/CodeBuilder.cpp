// Small idioms of the LLVM dialect, and the alias information of accesses.

#include "Patterns.h"
#include "lamfork/Runtime/ObjectModel.h"

#include "mlir/IR/Matchers.h"

using namespace mlir;
using namespace lamfork;

Value CodeBuilder::makeInt(int64_t value, unsigned width) {
  return LLVM::ConstantOp::create(*this, getIntegerType(width), value);
}

static Value insertAll(CodeBuilder &builder, Type type, ValueRange parts) {
  Value whole = LLVM::PoisonOp::create(builder, type);
  for (auto [index, part] : llvm::enumerate(parts))
    whole = LLVM::InsertValueOp::create(builder, whole, part,
                                        ArrayRef<int64_t>(index));
  return whole;
}

Value CodeBuilder::makeStruct(ValueRange fields) {
  return insertAll(*this,
                   LLVM::LLVMStructType::getLiteral(
                       context, llvm::to_vector(fields.getTypes())),
                   fields);
}

Value CodeBuilder::makeArray(Type elementType, ValueRange elements) {
  return insertAll(
      *this, LLVM::LLVMArrayType::get(elementType, elements.size()), elements);
}

Value CodeBuilder::isNull(Value pointer) {
  return LLVM::ICmpOp::create(*this, LLVM::ICmpPredicate::eq, pointer,
                              LLVM::ZeroOp::create(*this, getPointerType()));
}

Value CodeBuilder::isNotNull(Value pointer) {
  return LLVM::ICmpOp::create(*this, LLVM::ICmpPredicate::ne, pointer,
                              LLVM::ZeroOp::create(*this, getPointerType()));
}

Value CodeBuilder::offset(Value pointer, int64_t bytes) {
  if (bytes == 0)
    return pointer;
  return LLVM::GEPOp::create(*this, getPointerType(), getI8Type(), pointer,
                             ArrayRef<LLVM::GEPArg>{int32_t(bytes)},
                             LLVM::GEPNoWrapFlags::inbounds);
}

/// Hangs the region into Clang's tree of types, so that LLVM can also tell it
/// from what the runtime's fast paths access.
static void tagAccess(LLVM::AliasAnalysisOpInterface access,
                      const Twine &region) {
  if (region.isTriviallyEmpty())
    return;
  MLIRContext *context = access.getContext();
  auto getType = [&](const Twine &name, LLVM::TBAANodeAttr parent) {
    return LLVM::TBAATypeDescriptorAttr::get(
        context, name.str(), LLVM::TBAAMemberAttr::get(parent, 0));
  };
  auto root = LLVM::TBAARootAttr::get(
      context, StringAttr::get(context, "Simple C++ TBAA"));
  auto type = getType("lamfork " + region, getType("omnipotent char", root));
  access.setTBAATags(
      ArrayAttr::get(context, LLVM::TBAATagAttr::get(type, type, 0)));
}

/// The module has no data layout yet, and LLVM's default aligns a word to 4.
static unsigned getAlignment(Type type) {
  return type.isIntOrFloat()
             ? llvm::bit_ceil(llvm::divideCeil(type.getIntOrFloatBitWidth(), 8))
             : wordBytes;
}

Value CodeBuilder::load(Type type, Value address, const Twine &region) {
  auto access =
      LLVM::LoadOp::create(*this, type.isInteger(1) ? getI8Type() : type,
                           address, getAlignment(type));
  tagAccess(access, region);
  return type.isInteger(1) ? LLVM::TruncOp::create(*this, type, access)
                           : Value(access);
}

void CodeBuilder::store(Value value, Value address, const Twine &region) {
  if (value.getType().isInteger(1))
    value = LLVM::ZExtOp::create(*this, getI8Type(), value);
  tagAccess(LLVM::StoreOp::create(*this, value, address,
                                  getAlignment(value.getType())),
            region);
}

Value CodeBuilder::allocateWords(unsigned count) {
  return ModuleLowering::allocate(
      *this, getLoc(), LLVM::LLVMArrayType::get(getI64Type(), count));
}

SmallVector<Value> CodeBuilder::loadWords(TypeRange types, Value address) {
  SmallVector<Value> values;
  for (auto [index, type] : llvm::enumerate(types))
    values.push_back(load(type, offset(address, index * wordBytes)));
  return values;
}

void CodeBuilder::storeWords(ValueRange values, Value address) {
  for (auto [index, value] : llvm::enumerate(values))
    store(value, offset(address, index * wordBytes));
}

void CodeBuilder::expect(Value condition, Block *rare) {
  Block *current = getInsertionBlock();
  Block *next = createBlock(rare);
  setInsertionPointToEnd(current);
  LLVM::CondBrOp::create(*this, condition, next, ValueRange(), rare,
                         ValueRange(), std::pair<uint32_t, uint32_t>(2000, 1));
  setInsertionPointToEnd(next);
}

void lamfork::replaceWithPaths(Operation *op,
                               ConversionPatternRewriter &rewriter,
                               CodeBuilder &builder,
                               function_ref<SmallVector<Value>(Block *)> usual,
                               function_ref<SmallVector<Value>()> rare) {
  Block *before = op->getBlock();
  Block *after = rewriter.splitBlock(before, op->getIterator());
  Block *rareBlock = builder.createBlock(after);

  builder.setInsertionPointToEnd(before);
  SmallVector<Value> results = usual(rareBlock);
  LLVM::BrOp::create(builder, results, after);
  // The export to LLVM IR walks the function once for each unreachable block.
  if (rareBlock->hasNoPredecessors()) {
    rewriter.eraseBlock(rareBlock);
  } else {
    builder.setInsertionPointToEnd(rareBlock);
    LLVM::BrOp::create(builder, rare(), after);
  }
  for (Value result : results)
    after->addArgument(result.getType(), op->getLoc());
  rewriter.replaceOp(op, after->getArguments());
}

void lamfork::insertRarely(Operation *op, ConversionPatternRewriter &rewriter,
                           CodeBuilder &builder, Value condition,
                           function_ref<void()> emit) {
  Block *before = op->getBlock();
  Block *after = rewriter.splitBlock(before, op->getIterator());
  Block *rare = builder.createBlock(after);
  emit();
  LLVM::BrOp::create(builder, after);
  builder.setInsertionPointToEnd(before);
  LLVM::CondBrOp::create(builder, condition, rare, ValueRange(), after,
                         ValueRange(), std::pair<uint32_t, uint32_t>(1, 2000));
  builder.setInsertionPoint(op);
}

void lamfork::expectUnique(Value object, Value proven, bool mayBeNull,
                           Block *rare, CodeBuilder &builder,
                           ModuleLowering &lowering) {
  if (proven && matchPattern(proven, m_One()))
    return;
  Block *start = builder.getInsertionBlock();
  Block *test = proven ? builder.createBlock(rare) : start;
  // The fast path's own test for null then folds away.
  if (!mayBeNull)
    LLVM::AssumeOp::create(builder, builder.isNotNull(object));
  builder.expect(lowering.call(builder, builder.getLoc(),
                               LAMFORK_RUNTIME(lamfork_is_unique), object),
                 rare);
  if (!proven)
    return;
  Block *unique = builder.getInsertionBlock();
  builder.setInsertionPointToEnd(start);
  LLVM::CondBrOp::create(builder, proven, unique, test);
  builder.setInsertionPointToEnd(unique);
}
