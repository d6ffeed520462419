// The types of the lam dialect, and substitution of type parameters.

#include "lamfork/Dialect/Lam/IR/LamTypes.h"

#include "mlir/IR/AttrTypeSubElements.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/DialectImplementation.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

#define GET_TYPEDEF_CLASSES
#include "lamfork/Dialect/Lam/IR/LamTypes.cpp.inc"

void LamDialect::registerTypes() {
  addTypes<
#define GET_TYPEDEF_LIST
#include "lamfork/Dialect/Lam/IR/LamTypes.cpp.inc"
      >();
}

Type lam::getSequenceElementType(Type sequence) {
  if (auto array = dyn_cast<ArrayType>(sequence))
    return array.getElementType();
  if (isa<StringType>(sequence))
    return IntegerType::get(sequence.getContext(), 64);
  if (isa<LocSetType>(sequence))
    return LocType::get(sequence.getContext());
  return {};
}

ArrayType lam::getLocArrayType(MLIRContext *context) {
  return ArrayType::get(LocType::get(context));
}

bool lam::isNumber(Type type) {
  if (auto integer = dyn_cast<IntegerType>(type))
    return !integer.isSigned() &&
           llvm::is_contained({8U, 16U, 32U, 64U}, integer.getWidth());
  return type.isF32() || type.isF64();
}

Type lam::getSignless(Type type) {
  return type.isUnsignedInteger()
             ? IntegerType::get(type.getContext(), type.getIntOrFloatBitWidth())
             : type;
}

bool lam::isUnit(Type type) {
  auto tuple = dyn_cast<TupleType>(type);
  return tuple && tuple.size() == 0;
}

SmallVector<Type> lam::getTypes(ArrayAttr types) {
  return llvm::to_vector(types.getAsValueRange<TypeAttr>());
}

/// Replaces each part of `type` for which `replace` gives a type, and does not
/// look into the replacement. `depth` counts the enclosing `forall` types.
static Type replaceParts(Type type, unsigned depth,
                         function_ref<Type(Type, unsigned depth)> replace) {
  using Replacement = std::optional<std::pair<Type, WalkResult>>;
  AttrTypeReplacer replacer;
  replacer.addReplacement([&](Type part) -> Replacement {
    if (auto forall = dyn_cast<ForallType>(part)) {
      Type body = replaceParts(forall.getBody(), depth + 1, replace);
      return {{ForallType::get(part.getContext(), forall.getNumParams(),
                               cast<FnType>(body)),
               WalkResult::skip()}};
    }
    if (Type replaced = replace(part, depth))
      return {{replaced, WalkResult::skip()}};
    return std::nullopt;
  });
  return replacer.replace(type);
}

/// The position of `type` among `params`, or their number if it is not there.
static size_t findParam(Type type, ArrayRef<Attribute> params) {
  auto param = dyn_cast<ParamType>(type);
  return param ? llvm::find(params, param.getParamName()) - params.begin()
               : params.size();
}

Type lam::substitute(Type type, ArrayAttr params, TypeRange args) {
  if (!params || args.empty())
    return type;
  ArrayRef<Attribute> given = params.getValue().take_front(args.size());
  return replaceParts(type, 0, [&](Type part, unsigned) {
    size_t index = findParam(part, given);
    return index < given.size() ? args[index] : Type();
  });
}

Type lam::generalize(FnType signature, ArrayRef<Attribute> params) {
  if (params.empty())
    return signature;
  MLIRContext *context = signature.getContext();
  Type body = replaceParts(signature, 0, [&](Type part, unsigned depth) {
    size_t index = findParam(part, params);
    return index < params.size() ? BoundType::get(context, depth, index)
                                 : Type();
  });
  return ForallType::get(context, params.size(), cast<FnType>(body));
}

FnType lam::instantiate(Type callable, TypeRange args) {
  auto forall = dyn_cast<ForallType>(callable);
  if (!forall)
    return args.empty() ? dyn_cast<FnType>(callable) : FnType();
  if (forall.getNumParams() != args.size())
    return {};
  return cast<FnType>(
      replaceParts(forall.getBody(), 0, [&](Type part, unsigned depth) {
        auto bound = dyn_cast<BoundType>(part);
        bool isOurs = bound && bound.getDepth() == depth &&
                      bound.getIndex() < args.size();
        return isOurs ? args[bound.getIndex()] : Type();
      }));
}
