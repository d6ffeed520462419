// Verifiers and folders of the ops on tuples, structs and enums.

#include "lamfork/Dialect/Lam/IR/LamOps.h"

#include "mlir/IR/PatternMatch.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

OpFoldResult TupleMakeOp::fold(FoldAdaptor) {
  // A tuple of the elements of another, in order, is that other tuple.
  Value whole;
  for (auto [index, element] : llvm::enumerate(getElements())) {
    auto get = element.getDefiningOp<TupleGetOp>();
    if (!get || get.getIndex() != index || (whole && get.getTuple() != whole))
      return {};
    whole = get.getTuple();
  }
  return whole && whole.getType() == getType() ? whole : OpFoldResult();
}

LogicalResult TupleGetOp::inferReturnTypes(MLIRContext *,
                                           std::optional<Location> loc,
                                           Adaptor adaptor,
                                           SmallVectorImpl<Type> &types) {
  auto tuple = dyn_cast<TupleType>(adaptor.getTuple().getType());
  if (!tuple || !adaptor.getIndexAttr() || adaptor.getIndex() >= tuple.size())
    return emitOptionalError(loc, "the tuple has no such element");
  types.push_back(tuple.getType(adaptor.getIndex()));
  return success();
}

OpFoldResult TupleGetOp::fold(FoldAdaptor) {
  if (auto make = getTuple().getDefiningOp<TupleMakeOp>())
    return make.getElements()[getIndex()];
  return {};
}

LogicalResult TupleGetOp::canonicalize(TupleGetOp op,
                                       PatternRewriter &rewriter) {
  if (!op.getTuple().getDefiningOp<AbsentOp>())
    return failure();
  rewriter.replaceOpWithNewOp<AbsentOp>(op, op.getType());
  return success();
}

LogicalResult StructOp::verify() {
  if (getFieldNames().size() != getFieldTypes().size())
    return emitOpError("expects one type for each field");
  return success();
}

LogicalResult EnumOp::verify() {
  if (getVariantNames().size() != getPayloads().size() ||
      !llvm::all_of(getTypes(getPayloads()), llvm::IsaPred<TupleType>))
    return emitOpError("expects one tuple type for each variant");
  return success();
}

FailureOr<SmallVector<TupleType>> lam::getVariants(Operation *declaration,
                                                   DataType type) {
  ArrayAttr params;
  SmallVector<Type> variants;
  if (auto record = dyn_cast_or_null<StructOp>(declaration)) {
    params = record.getTypeParams();
    variants = {
        TupleType::get(type.getContext(), getTypes(record.getFieldTypes()))};
  } else if (auto choice = dyn_cast_or_null<EnumOp>(declaration)) {
    params = choice.getTypeParams();
    variants = getTypes(choice.getPayloads());
  }
  if (!params || params.size() != type.getTypeArgs().size())
    return failure();
  return llvm::map_to_vector(variants, [&](Type variant) {
    return cast<TupleType>(substitute(variant, params, type.getTypeArgs()));
  });
}

/// The declaration of `type`, which must be a `Declaration` with as many
/// parameters as `type` has arguments.
template <typename Declaration>
static Declaration lookupDeclaration(Operation *user, DataType type,
                                     SymbolTableCollection &symbols) {
  auto declaration =
      symbols.lookupNearestSymbolFrom<Declaration>(user, type.getSymbol());
  if (declaration &&
      declaration.getTypeParams().size() == type.getTypeArgs().size())
    return declaration;
  user->emitOpError() << "expects " << Type(type) << " to be an instance of a "
                      << Declaration::getOperationName();
  return {};
}

/// The fields of a struct or the payload of a variant, as declared.
namespace {
struct Members {
  SmallVector<Type> declared;
  ArrayAttr params;
  DataType instance;

  LogicalResult verifyOne(Operation *user, size_t index, Type type) const {
    if (index >= declared.size())
      return user->emitOpError() << "has no member " << index;
    Type expected = substitute(declared[index], params, instance.getTypeArgs());
    if (type != expected)
      return user->emitOpError() << "expects member " << index << " to be "
                                 << expected << ", not " << type;
    return success();
  }

  LogicalResult verifyAll(Operation *user) const {
    if (user->getNumOperands() != declared.size())
      return user->emitOpError() << "expects " << declared.size() << " members";
    for (auto [index, type] : llvm::enumerate(user->getOperandTypes()))
      if (failed(verifyOne(user, index, type)))
        return failure();
    return success();
  }
};
} // namespace

static std::optional<Members> lookupFields(Operation *user, DataType type,
                                           SymbolTableCollection &symbols) {
  auto record = lookupDeclaration<StructOp>(user, type, symbols);
  if (!record)
    return std::nullopt;
  return Members{getTypes(record.getFieldTypes()), record.getTypeParams(),
                 type};
}

static std::optional<Members> lookupPayload(Operation *user, DataType type,
                                            unsigned tag,
                                            SymbolTableCollection &symbols) {
  auto choice = lookupDeclaration<EnumOp>(user, type, symbols);
  if (!choice)
    return std::nullopt;
  if (tag >= choice.getPayloads().size()) {
    user->emitOpError() << "has no variant " << tag;
    return std::nullopt;
  }
  auto payload =
      cast<TupleType>(cast<TypeAttr>(choice.getPayloads()[tag]).getValue());
  return Members{llvm::to_vector(payload.getTypes()), choice.getTypeParams(),
                 type};
}

template <typename Op>
static LogicalResult verifyFieldAccess(Op op, SymbolTableCollection &symbols) {
  auto fields = lookupFields(op, op.getRecord().getType(), symbols);
  return fields ? fields->verifyOne(op, op.getIndex(), op.getField().getType())
                : failure();
}

LogicalResult StructMakeOp::verifySymbolUses(SymbolTableCollection &symbols) {
  auto fields = lookupFields(*this, getType(), symbols);
  return fields ? fields->verifyAll(*this) : failure();
}

LogicalResult StructGetOp::verifySymbolUses(SymbolTableCollection &symbols) {
  return verifyFieldAccess(*this, symbols);
}

LogicalResult StructSetOp::verifySymbolUses(SymbolTableCollection &symbols) {
  return verifyFieldAccess(*this, symbols);
}

LogicalResult StructTakeOp::verifySymbolUses(SymbolTableCollection &symbols) {
  return verifyFieldAccess(*this, symbols);
}

OpFoldResult StructGetOp::fold(FoldAdaptor) {
  if (auto make = getRecord().getDefiningOp<StructMakeOp>())
    return make.getFields()[getIndex()];
  return {};
}

LogicalResult VariantMakeOp::verifySymbolUses(SymbolTableCollection &symbols) {
  auto payload = lookupPayload(*this, getType(), getTag(), symbols);
  return payload ? payload->verifyAll(*this) : failure();
}

LogicalResult VariantTagOp::verifySymbolUses(SymbolTableCollection &symbols) {
  return success(
      lookupDeclaration<EnumOp>(*this, getVariant().getType(), symbols));
}

OpFoldResult VariantTagOp::fold(FoldAdaptor) {
  if (auto make = getVariant().getDefiningOp<VariantMakeOp>())
    return IntegerAttr::get(getType(), make.getTag());
  return {};
}

LogicalResult
VariantPayloadOp::verifySymbolUses(SymbolTableCollection &symbols) {
  auto payload =
      lookupPayload(*this, getVariant().getType(), getTag(), symbols);
  return payload ? payload->verifyOne(*this, getIndex(), getType()) : failure();
}

OpFoldResult VariantPayloadOp::fold(FoldAdaptor) {
  auto make = getVariant().getDefiningOp<VariantMakeOp>();
  if (make && make.getTag() == getTag())
    return make.getPayload()[getIndex()];
  return {};
}
