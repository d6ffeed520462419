// Converts choreographic types, sets and generics.

#include "ChoreoTypes.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

ChoreoTypes::ChoreoTypes(ModuleGenerator &module) : module(module) {
  for (const sema::Binder *location : module.getProgram().locations) {
    names[location] = StringAttr::get(module.getContext(), location->name);
    ++spellings[location->name];
  }
}

/// The name lasts, because converted local types are cached.
void ChoreoTypes::nameType(const sema::Binder *binder, const Twine &name) {
  auto attribute = StringAttr::get(module.getContext(), name);
  if (names.try_emplace(binder, attribute).second)
    module.nameTypeParameter(binder, attribute);
}

void ChoreoTypes::startItem(ArrayRef<const sema::Binder *> generics) {
  for (const sema::Binder *generic : generics)
    if (generic->isType())
      nameType(generic, generic->name);
}

ChoreoTypes::Scope::Scope(ChoreoTypes &types,
                          ArrayRef<const sema::Binder *> binders)
    : types(types), outerTypeCount(types.typeCount) {
  for (const sema::Binder *binder : binders) {
    if (binder->isType()) {
      // By position, so that the merge sees through the source's names.
      types.nameType(binder, "T." + Twine(types.typeCount++));
      continue;
    }
    unsigned shadowed = types.spellings[binder->name]++;
    auto name = StringAttr::get(types.module.getContext(),
                                shadowed ? binder->name + "." + Twine(shadowed)
                                         : Twine(binder->name));
    named.emplace_back(binder, std::exchange(types.names[binder], name));
  }
}

ChoreoTypes::Scope::~Scope() {
  for (auto [binder, outerName] : named) {
    --types.spellings[binder->name];
    types.names[binder] = outerName;
  }
  types.typeCount = outerTypeCount;
}

chor::SetAttr ChoreoTypes::convert(sema::LocationSet set) const {
  auto members = llvm::map_to_vector(
      set.getNames(), [&](const sema::Binder *name) { return getName(name); });
  return chor::SetAttr::get(module.getContext(), members, set.isAll());
}

ArrayAttr ChoreoTypes::convert(ArrayRef<sema::GenericArg> arguments) {
  SmallVector<Attribute> converted;
  for (const sema::GenericArg &argument : arguments) {
    if (!argument.type)
      converted.push_back(convert(argument.set));
    else if (argument.type->isLocal)
      converted.push_back(TypeAttr::get(module.convertType(argument.type)));
    else
      converted.push_back(TypeAttr::get(convert(argument.type)));
  }
  return ArrayAttr::get(module.getContext(), converted);
}

Type ChoreoTypes::convert(const sema::Type *type) {
  MLIRContext *context = module.getContext();
  if (const auto *located = dyn_cast<sema::LocatedType>(type))
    return chor::AtType::get(module.convertType(located->local),
                             convert(located->holders), located->isEach);
  if (const auto *tuple = dyn_cast<sema::TupleType>(type))
    return TupleType::get(
        context, llvm::map_to_vector(tuple->elements, [&](const auto *part) {
          return convert(part);
        }));
  if (const auto *param = dyn_cast<sema::ParamType>(type))
    return chor::ParamType::get(context, getName(param->binder),
                                convert(param->binder->bound));
  if (const auto *instance = dyn_cast<sema::NominalType>(type))
    return chor::EnumType::get(
        context, FlatSymbolRefAttr::get(module.getName(instance->decl)),
        convert(instance->args),
        convert(module.getProgram().types.getOwners(type)));

  const auto *choreo = cast<sema::ChoreoType>(type);
  for (const sema::Binder *generic : choreo->generics)
    if (generic->isType())
      nameType(generic, generic->name + ".id" + Twine(generic->id));
  Scope scope(*this, choreo->generics);
  return convertSignature(choreo->generics, choreo->params, choreo->result,
                          choreo->team);
}

SmallVector<chor::GenericAttr>
ChoreoTypes::convertGenerics(ArrayRef<const sema::Binder *> generics) {
  return llvm::map_to_vector(generics, [&](const sema::Binder *generic) {
    chor::Kind kind = chor::Kind::Type;
    chor::SetAttr owners;
    if (generic->kind == sema::Binder::Kind::LocParam)
      kind = chor::Kind::Loc;
    else if (generic->kind == sema::Binder::Kind::LocSetParam)
      kind = chor::Kind::LocSet;
    else if (generic->kind == sema::Binder::Kind::AnySetParam)
      kind = chor::Kind::AnySet;
    else if (generic->kind == sema::Binder::Kind::ChoreoParam)
      owners = convert(generic->bound);
    return chor::GenericAttr::get(module.getContext(), getName(generic), kind,
                                  owners);
  });
}

chor::FnType
ChoreoTypes::convertSignature(ArrayRef<const sema::Binder *> generics,
                              ArrayRef<const sema::Type *> params,
                              const sema::Type *result,
                              sema::LocationSet team) {
  auto inputs = llvm::map_to_vector(
      params, [&](const sema::Type *param) { return convert(param); });
  return chor::FnType::get(module.getContext(), convertGenerics(generics),
                           inputs, convert(result), convert(team));
}

chor::FnType ChoreoTypes::convertSignature(const sema::ChoreoDecl *decl) {
  auto params = llvm::map_to_vector(
      decl->params, [](const sema::Variable *param) { return param->type; });
  return convertSignature(decl->generics, params, decl->result, decl->team);
}
