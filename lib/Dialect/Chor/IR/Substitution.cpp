// Replaces generic parameters by their arguments in choreographic types.

#include "lamfork/Dialect/Chor/IR/Substitution.h"
#include "lamfork/Dialect/Lam/IR/LamTypes.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;

namespace lamfork::chor {

Attribute asArgument(GenericAttr generic) {
  MLIRContext *context = generic.getContext();
  if (!generic.isType())
    return SetAttr::of(generic.getName());
  if (SetAttr owners = generic.getOwners())
    return TypeAttr::get(ParamType::get(context, generic.getName(), owners));
  return TypeAttr::get(lam::ParamType::get(context, generic.getName()));
}

Substitution::Substitution(ArrayRef<GenericAttr> generics,
                           ArrayRef<Attribute> arguments) {
  for (auto [generic, argument] : llvm::zip_equal(generics, arguments))
    bind(generic, argument);
}

void Substitution::bind(GenericAttr generic, Attribute argument) {
  if (generic.isType())
    types[generic.getName()] = cast<TypeAttr>(argument).getValue();
  else
    sets[generic.getName()] = cast<SetAttr>(argument);
}

SetAttr Substitution::apply(SetAttr set) const {
  SmallVector<StringAttr> names;
  bool all = set.isAll();
  for (StringAttr name : set.getNames()) {
    if (SetAttr argument = sets.lookup(name)) {
      llvm::append_range(names, argument.getNames());
      all |= argument.isAll();
    } else {
      names.push_back(name);
    }
  }
  return SetAttr::get(set.getContext(), names, all);
}

Attribute Substitution::applyToArgument(Attribute argument) const {
  if (auto set = dyn_cast<SetAttr>(argument))
    return apply(set);
  if (auto type = dyn_cast<TypeAttr>(argument))
    return TypeAttr::get(apply(type.getValue()));
  return argument;
}

Type Substitution::apply(Type type) const {
  MLIRContext *context = type.getContext();
  return TypeSwitch<Type, Type>(type)
      .Case([&](AtType at) {
        return AtType::get(apply(at.getLocalType()), apply(at.getHolders()),
                           at.isEach());
      })
      .Case([&](TupleType tuple) {
        return TupleType::get(
            context, llvm::map_to_vector(tuple.getTypes(), [&](Type part) {
              return apply(part);
            }));
      })
      .Case([&](EnumType instance) {
        auto arguments =
            llvm::map_to_vector(instance.getArguments(), [&](Attribute each) {
              return applyToArgument(each);
            });
        return EnumType::get(context, instance.getDeclaration(),
                             ArrayAttr::get(context, arguments),
                             apply(instance.getOwners()));
      })
      .Case([&](ParamType param) -> Type {
        Type argument = types.lookup(param.getParameter());
        if (argument && isChoreographicType(argument))
          return argument;
        return ParamType::get(context, param.getParameter(),
                              apply(param.getOwners()));
      })
      .Case([&](FnType fn) { return applyUnderBinders(fn); })
      .Default([&](Type local) {
        if (types.empty())
          return local;
        return local.replace(
            [&](lam::ParamType param) -> std::pair<Type, WalkResult> {
              Type argument = types.lookup(param.getParamName());
              bool isLocal =
                  argument && !isa<ChorDialect>(argument.getDialect());
              return {isLocal ? argument : param, WalkResult::skip()};
            });
      });
}

bool Substitution::argumentsMention(StringAttr name) const {
  auto mentions = [&](auto entry) {
    return entry.second
        .walk([&](StringAttr other) {
          return other == name ? WalkResult::interrupt()
                               : WalkResult::advance();
        })
        .wasInterrupted();
  };
  return llvm::any_of(sets, mentions) || llvm::any_of(types, mentions);
}

FnType Substitution::applyUnderBinders(FnType type) const {
  MLIRContext *context = type.getContext();
  Substitution inner = *this;
  SmallVector<GenericAttr> generics;
  for (GenericAttr generic : type.getGenerics()) {
    StringAttr name = generic.getName();
    while (inner.argumentsMention(name))
      name = StringAttr::get(context, name.getValue() + ".0");
    SetAttr owners = generic.getOwners();
    generics.push_back(GenericAttr::get(context, name, generic.getKind(),
                                        owners ? inner.apply(owners) : owners));
    inner.bind(generic, asArgument(generics.back()));
  }
  auto inputs = llvm::map_to_vector(
      type.getInputs(), [&](Type input) { return inner.apply(input); });
  return FnType::get(context, generics, inputs, inner.apply(type.getResult()),
                     inner.apply(type.getTeam()));
}

FnType instantiate(FnType type, ArrayRef<Attribute> arguments) {
  FnType body = FnType::get(type.getContext(), {}, type.getInputs(),
                            type.getResult(), type.getTeam());
  return cast<FnType>(Substitution(type.getGenerics(), arguments).apply(body));
}

} // namespace lamfork::chor
