// Maps choreographic types to local ones.

#include "Erasure.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;

namespace lamfork::epp {

Type eraseType(Type type) {
  MLIRContext *context = type.getContext();
  return TypeSwitch<Type, Type>(type)
      .Case([](chor::AtType at) { return at.getLocalType(); })
      .Case([&](TupleType tuple) {
        return TupleType::get(context,
                              llvm::map_to_vector(tuple.getTypes(), eraseType));
      })
      .Case([](chor::EnumType instance) {
        return lam::DataType::get(instance.getDeclaration().getAttr(),
                                  eraseTypeArguments(instance.getArguments()));
      })
      .Case([](chor::ParamType param) {
        return lam::ParamType::get(param.getParameter());
      })
      .Case([&](chor::FnType fn) {
        return lam::generalize(
            eraseSignature(fn),
            getTypeParameters(context, fn.getGenerics()).getValue());
      })
      .Default(type);
}

Type getNameType(chor::GenericAttr generic) {
  if (generic.getKind() == chor::Kind::Loc)
    return lam::LocType::get(generic.getContext());
  return lam::LocSetType::get(generic.getContext());
}

lam::FnType eraseSignature(chor::FnType type) {
  SmallVector<Type> inputs;
  for (chor::GenericAttr generic : type.getGenerics())
    if (generic.hasValue())
      inputs.push_back(getNameType(generic));
  llvm::append_range(inputs, llvm::map_range(type.getInputs(), eraseType));
  return lam::FnType::get(inputs, eraseType(type.getResult()));
}

ArrayAttr getTypeParameters(MLIRContext *context,
                            ArrayRef<chor::GenericAttr> generics) {
  SmallVector<Attribute> names;
  for (chor::GenericAttr generic : generics)
    if (generic.isType())
      names.push_back(generic.getName());
  return ArrayAttr::get(context, names);
}

SmallVector<Type> eraseTypeArguments(ArrayAttr arguments) {
  SmallVector<Type> types;
  for (Attribute argument : arguments)
    if (auto type = dyn_cast<TypeAttr>(argument))
      types.push_back(eraseType(type.getValue()));
  return types;
}

chor::SetAttr getKeepers(Type type) {
  auto located = dyn_cast<chor::AtType>(type);
  if (located && lam::isUnit(located.getLocalType()))
    return chor::SetAttr::get(type.getContext(), {});
  return chor::getOwners(type);
}

void eraseEnum(chor::EnumOp declaration) {
  OpBuilder builder(declaration);
  lam::EnumOp::create(
      builder, declaration.getLoc(), declaration.getSymNameAttr(),
      getTypeParameters(builder.getContext(), declaration.getParameters()),
      declaration.getVariants(),
      builder.getTypeArrayAttr(eraseTypeArguments(declaration.getPayloads())));
  declaration.erase();
}

} // namespace lamfork::epp
