// Sets of locations and generic parameters.

#include "Syntax.h"
#include "lamfork/Dialect/Chor/IR/ChorTypes.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/DialectImplementation.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace lamfork::chor;

#include "lamfork/Dialect/Chor/IR/ChorEnums.cpp.inc"

#define GET_ATTRDEF_CLASSES
#include "lamfork/Dialect/Chor/IR/ChorAttributes.cpp.inc"

void ChorDialect::registerAttributes() {
  addAttributes<
#define GET_ATTRDEF_LIST
#include "lamfork/Dialect/Chor/IR/ChorAttributes.cpp.inc"
      >();
}

static bool spelledBefore(StringAttr lhs, StringAttr rhs) {
  return lhs.getValue() < rhs.getValue();
}

SetAttr SetAttr::get(MLIRContext *context, ArrayRef<StringAttr> names,
                     bool all) {
  SmallVector<StringAttr> members(all ? ArrayRef<StringAttr>() : names);
  llvm::sort(members, spelledBefore);
  members.erase(llvm::unique(members), members.end());
  return Base::get(context, ArrayRef(members), all);
}

bool SetAttr::mentions(StringAttr name) const {
  return llvm::binary_search(getNames(), name, spelledBefore);
}

SetAttr SetAttr::unite(SetAttr other) const {
  SmallVector<StringAttr> names(getNames());
  llvm::append_range(names, other.getNames());
  return get(getContext(), names, isAll() || other.isAll());
}

SetAttr SetAttr::without(StringAttr name) const {
  SmallVector<StringAttr> names(getNames());
  llvm::erase(names, name);
  return get(getContext(), names, isAll());
}

Attribute SetAttr::parse(AsmParser &parser, Type) {
  SetAttr set;
  if (parser.parseLess() || parseSet(parser, set) || parser.parseGreater())
    return {};
  return set;
}

void SetAttr::print(AsmPrinter &printer) const {
  printer << '<';
  printSet(printer, *this);
  printer << '>';
}

Attribute GenericAttr::parse(AsmParser &parser, Type) {
  GenericAttr generic;
  if (parser.parseLess() || parseGeneric(parser, generic) ||
      parser.parseGreater())
    return {};
  return generic;
}

void GenericAttr::print(AsmPrinter &printer) const {
  printer << '<';
  printGeneric(printer, *this);
  printer << '>';
}
