// Choreographic types: their syntax, their owners and their free names.

#include "lamfork/Dialect/Chor/IR/ChorTypes.h"
#include "Syntax.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/DialectImplementation.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::chor;

static ParseResult parseHolders(AsmParser &parser, SetAttr &holders,
                                bool &each) {
  each = succeeded(parser.parseOptionalKeyword("each"));
  return parseSet(parser, holders);
}

static void printHolders(AsmPrinter &printer, SetAttr holders, bool each) {
  if (each)
    printer << "each ";
  printSet(printer, holders);
}

#define GET_TYPEDEF_CLASSES
#include "lamfork/Dialect/Chor/IR/ChorTypes.cpp.inc"

void ChorDialect::registerTypes() {
  addTypes<
#define GET_TYPEDEF_LIST
#include "lamfork/Dialect/Chor/IR/ChorTypes.cpp.inc"
      >();
}

LogicalResult AtType::verify(function_ref<InFlightDiagnostic()> emitError,
                             Type localType, SetAttr, bool) {
  WalkResult walked = localType.walk([](Type part) {
    return isa<ChorDialect>(part.getDialect()) ? WalkResult::interrupt()
                                               : WalkResult::advance();
  });
  if (walked.wasInterrupted())
    return emitError() << "expected a local type, but got " << localType;
  return success();
}

LogicalResult FnType::verify(function_ref<InFlightDiagnostic()> emitError,
                             ArrayRef<GenericAttr> generics,
                             ArrayRef<Type> inputs, Type result, SetAttr team) {
  if (!llvm::all_of(inputs, isChoreographicType) ||
      !isChoreographicType(result))
    return emitError() << "a choreography takes and gives choreographic types";
  for (GenericAttr generic : generics)
    if (!generic.isType() && !team.isAll() && !team.mentions(generic.getName()))
      return emitError() << "the team lacks the parameter "
                         << generic.getName();
  return success();
}

bool FnType::isLocationGeneric() const {
  return !llvm::all_of(getGenerics(),
                       [](GenericAttr generic) { return generic.isType(); });
}

StringAttr FnType::getSoleLocation() const {
  if (getTeam().getNames().size() != 1)
    return {};
  StringAttr location;
  for (GenericAttr generic : getGenerics()) {
    if (generic.getKind() == Kind::Loc && !location)
      location = generic.getName();
    else if (!generic.isType() || generic.getOwners())
      return {};
  }
  return location;
}

Type FnType::parse(AsmParser &parser) {
  FnType type;
  auto parseInput = [&](Type &input) { return parser.parseType(input); };
  if (parser.parseLess() || parseSignature(parser, type, parseInput) ||
      parser.parseGreater())
    return {};
  return type;
}

void FnType::print(AsmPrinter &printer) const {
  printer << '<';
  printSignature(printer, *this,
                 [&](unsigned index) { printer << getInputs()[index]; });
  printer << '>';
}

bool chor::isChoreographicType(Type type) {
  if (auto tuple = dyn_cast<TupleType>(type))
    return llvm::all_of(tuple.getTypes(), isChoreographicType);
  return isa<ChorDialect>(type.getDialect());
}

SetAttr chor::getOwners(Type type) {
  return TypeSwitch<Type, SetAttr>(type)
      .Case([](AtType at) { return at.getHolders(); })
      .Case<EnumType, ParamType>([](auto owned) { return owned.getOwners(); })
      .Case([](FnType fn) {
        return fn.isLocationGeneric() ? SetAttr::everyone(fn.getContext())
                                      : fn.getTeam();
      })
      .Case([](TupleType tuple) {
        SetAttr owners = SetAttr::get(tuple.getContext(), {});
        for (Type part : tuple)
          owners = owners.unite(getOwners(part));
        return owners;
      });
}

void chor::forEachName(Attribute attribute,
                       function_ref<void(StringAttr)> visit) {
  if (auto set = dyn_cast<SetAttr>(attribute))
    llvm::for_each(set.getNames(), visit);
  else if (auto type = dyn_cast<TypeAttr>(attribute))
    forEachName(type.getValue(), visit);
  else if (auto array = dyn_cast<ArrayAttr>(attribute))
    for (Attribute element : array)
      forEachName(element, visit);
}

void chor::forEachName(Type type, function_ref<void(StringAttr)> visit) {
  TypeSwitch<Type>(type)
      .Case<AtType, ParamType>(
          [&](Type owned) { forEachName(getOwners(owned), visit); })
      .Case([&](EnumType instance) {
        forEachName(instance.getArguments(), visit);
        forEachName(instance.getOwners(), visit);
      })
      .Case([&](TupleType tuple) {
        for (Type part : tuple)
          forEachName(part, visit);
      })
      .Case([&](FnType fn) {
        auto visitFree = [&](StringAttr name) {
          if (llvm::none_of(fn.getGenerics(), [&](GenericAttr generic) {
                return !generic.isType() && generic.getName() == name;
              }))
            visit(name);
        };
        for (GenericAttr generic : fn.getGenerics())
          if (generic.getOwners())
            forEachName(generic.getOwners(), visitFree);
        for (Type input : fn.getInputs())
          forEachName(input, visitFree);
        forEachName(fn.getResult(), visitFree);
        forEachName(fn.getTeam(), visitFree);
      });
}
