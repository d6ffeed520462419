// Writes types and sets in the language's own syntax.

#include "lamfork/Sema/Program.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace lamfork;
using namespace lamfork::sema;

static void printNames(llvm::raw_ostream &os, LocationSet set) {
  os << '{';
  llvm::interleaveComma(set.getNames(), os,
                        [&](const Binder *name) { os << name->name; });
  os << '}';
}

std::string sema::toString(LocationSet set) {
  if (set.isAll())
    return "all";
  if (set.getNames().size() == 1)
    return set.getNames().front()->name.str();
  std::string text;
  llvm::raw_string_ostream os(text);
  printNames(os, set);
  return text;
}

std::string sema::toString(const Binder *generic) {
  std::string name = generic->name.str();
  switch (generic->kind) {
  case Binder::Kind::LocParam:
    return name + ": loc";
  case Binder::Kind::LocSetParam:
    return name + ": locset";
  case Binder::Kind::AnySetParam:
    return name + ": anyset";
  case Binder::Kind::ChoreoParam:
    return name + ": type@" + toString(generic->bound);
  default:
    break;
  }
  switch (generic->numbers) {
  case NumberClass::None:
    return name;
  case NumberClass::Any:
    return name + ": number";
  case NumberClass::Integers:
    return name + ": integer";
  case NumberClass::Floats:
    return name + ": float";
  }
}

static void print(llvm::raw_ostream &os, const Type *type);

static void printList(llvm::raw_ostream &os, ArrayRef<const Type *> types) {
  os << '(';
  llvm::interleaveComma(types, os, [&](const Type *type) { print(os, type); });
  os << ')';
}

/// In parentheses if a following `@` or `with` would become part of it.
static void printAtom(llvm::raw_ostream &os, const Type *type) {
  if (isa<FunctionType, ChoreoType>(type))
    printList(os, type);
  else
    print(os, type);
}

static void printChoreo(llvm::raw_ostream &os, const ChoreoType *type) {
  os << "choreo";
  if (!type->generics.empty()) {
    os << '[';
    llvm::interleaveComma(type->generics, os,
                          [&](const Binder *name) { os << toString(name); });
    os << ']';
  }
  printList(os, type->params);
  if (!type->result->isUnit())
    printAtom(os << " -> ", type->result);
  if (!type->team.isEmpty())
    os << " with " << toString(type->team);
}

static void printNominal(llvm::raw_ostream &os, const NominalType *type) {
  os << type->decl->name;
  if (type->args.empty())
    return;
  os << '[';
  llvm::interleaveComma(type->args, os, [&](const GenericArg &arg) {
    if (arg.type)
      print(os, arg.type);
    else
      os << toString(arg.set);
  });
  os << ']';
}

static void print(llvm::raw_ostream &os, const Type *type) {
  switch (type->kind) {
  case Type::Kind::Int:
    os << "Int";
    return;
  case Type::Kind::Int8:
  case Type::Kind::Int16:
  case Type::Kind::Int32:
    os << "Int" << getBitWidth(type->kind);
    return;
  case Type::Kind::UInt8:
  case Type::Kind::UInt16:
  case Type::Kind::UInt32:
  case Type::Kind::UInt64:
    os << "UInt" << getBitWidth(type->kind);
    return;
  case Type::Kind::Float32:
    os << "Float32";
    return;
  case Type::Kind::Float:
    os << "Float";
    return;
  case Type::Kind::Bool:
    os << "Bool";
    return;
  case Type::Kind::String:
    os << "String";
    return;
  case Type::Kind::Array:
    print(os << "Array[", cast<ArrayType>(type)->element);
    os << ']';
    return;
  case Type::Kind::Function: {
    const auto *function = cast<FunctionType>(type);
    printList(os << (function->isIo ? "io fn" : "fn"), function->params);
    if (!function->result->isUnit())
      print(os << " -> ", function->result);
    return;
  }
  case Type::Kind::Loc:
    return printNames(os << "Loc", cast<NameType>(type)->bound);
  case Type::Kind::LocSet:
    return printNames(os << "LocSet", cast<NameType>(type)->bound);
  case Type::Kind::Tuple:
    return printList(os, cast<TupleType>(type)->elements);
  case Type::Kind::Nominal:
    return printNominal(os, cast<NominalType>(type));
  case Type::Kind::Param:
    os << cast<ParamType>(type)->binder->name;
    return;
  case Type::Kind::Located:
    printAtom(os, cast<LocatedType>(type)->local);
    os << (cast<LocatedType>(type)->isEach ? "@each " : "@")
       << toString(cast<LocatedType>(type)->holders);
    return;
  case Type::Kind::Choreo:
    return printChoreo(os, cast<ChoreoType>(type));
  case Type::Kind::Unknown:
  case Type::Kind::Error:
    os << '_';
    return;
  }
}

std::string sema::toString(const Type *type) {
  std::string text;
  llvm::raw_string_ostream os(text);
  print(os, type);
  return text;
}
