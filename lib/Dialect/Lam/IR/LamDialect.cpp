// Registers the lam dialect, with the generated ops and their shared syntax.

#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlow.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/UB/IR/UBOps.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

#include "lamfork/Dialect/Lam/IR/LamDialect.cpp.inc"
#include "lamfork/Dialect/Lam/IR/LamInterfaces.cpp.inc"

/// A list in square brackets, which is left out if it is empty.
template <typename ElementAttr>
static ParseResult parseOptionalList(OpAsmParser &parser, ArrayAttr &list) {
  SmallVector<Attribute> elements;
  auto parseElement = [&]() -> ParseResult {
    ElementAttr element;
    if (parser.parseAttribute(element))
      return failure();
    elements.push_back(element);
    return success();
  };
  if (parser.parseCommaSeparatedList(AsmParser::Delimiter::OptionalSquare,
                                     parseElement))
    return failure();
  list = parser.getBuilder().getArrayAttr(elements);
  return success();
}

static void printOptionalList(OpAsmPrinter &printer, Operation *,
                              ArrayAttr list) {
  if (!list.empty())
    printer << list;
}

static constexpr auto parseTypeParams = parseOptionalList<StringAttr>;
static constexpr auto printTypeParams = printOptionalList;
static constexpr auto parseTypeArgs = parseOptionalList<TypeAttr>;
static constexpr auto printTypeArgs = printOptionalList;

/// `{"name": type, ...}`
static ParseResult parseMembers(OpAsmParser &parser, ArrayAttr &namesAttr,
                                ArrayAttr &typesAttr) {
  Builder &builder = parser.getBuilder();
  SmallVector<Attribute> names;
  SmallVector<Type> types;
  auto parseMember = [&]() -> ParseResult {
    std::string name;
    if (parser.parseString(&name) ||
        parser.parseColonType(types.emplace_back()))
      return failure();
    names.push_back(builder.getStringAttr(name));
    return success();
  };
  if (parser.parseCommaSeparatedList(AsmParser::Delimiter::Braces, parseMember))
    return failure();
  namesAttr = builder.getArrayAttr(names);
  typesAttr = builder.getTypeArrayAttr(types);
  return success();
}

static void printMembers(OpAsmPrinter &printer, Operation *, ArrayAttr names,
                         ArrayAttr types) {
  printer << '{';
  llvm::interleaveComma(llvm::zip(names, types), printer, [&](auto member) {
    printer << std::get<0>(member) << ": " << std::get<1>(member);
  });
  printer << '}';
}

/// The type of a closure, from which the other types of its call follow.
static ParseResult parseAppliedType(OpAsmParser &parser, ArrayAttr typeArgs,
                                    Type &callee, SmallVectorImpl<Type> &args,
                                    Type &result) {
  SMLoc loc = parser.getCurrentLocation();
  if (parser.parseType(callee))
    return failure();
  FnType signature = instantiate(callee, getTypes(typeArgs));
  if (!signature)
    return parser.emitError(loc, "expected a closure type that takes ")
           << typeArgs.size() << " type arguments";
  llvm::append_range(args, signature.getInputs());
  result = signature.getResult();
  return success();
}

static void printAppliedType(OpAsmPrinter &printer, Operation *, ArrayAttr,
                             Type callee, TypeRange, Type) {
  printer << callee;
}

#define GET_OP_CLASSES
#include "lamfork/Dialect/Lam/IR/LamOps.cpp.inc"

void LamDialect::initialize() {
  registerInlining();
  registerTypes();
  registerMemoryOps();
  addOperations<
#define GET_OP_LIST
#include "lamfork/Dialect/Lam/IR/LamOps.cpp.inc"
      >();
}

Operation *LamDialect::materializeConstant(OpBuilder &builder, Attribute value,
                                           Type type, Location loc) {
  if (isa<StringType>(type))
    return StringOp::create(builder, loc, cast<StringAttr>(value));
  if (isa<LocType>(type))
    return LocConstantOp::create(builder, loc, cast<IntegerAttr>(value));
  return arith::ConstantOp::materialize(builder, value, type, loc);
}

LogicalResult LamDialect::verifyOperationAttribute(Operation *op,
                                                   NamedAttribute attribute) {
  if (attribute.getName() == borrowingEntryAttrName) {
    auto entry = dyn_cast<func::FuncOp>(op);
    auto name = dyn_cast<FlatSymbolRefAttr>(attribute.getValue());
    if (!entry || !name || entry.getNumArguments() == 0)
      return op->emitOpError() << "expects " << borrowingEntryAttrName
                               << " to name a function, on a closure's code";
  }
  if (attribute.getName() == stageAttrName) {
    auto stage = dyn_cast<StringAttr>(attribute.getValue());
    if (!stage || (stage != "flattened" && stage != "counted"))
      return op->emitOpError() << "expects " << stageAttrName
                               << R"( to be "flattened" or "counted")";
  }
  if (attribute.getName() != typeParamsAttrName)
    return success();
  auto names = dyn_cast<ArrayAttr>(attribute.getValue());
  if (!names || !llvm::all_of(names, llvm::IsaPred<StringAttr>))
    return op->emitOpError()
           << "expects " << typeParamsAttrName << " to be an array of strings";
  return success();
}

ArrayAttr lam::getTypeParams(Operation *function) {
  auto params =
      function->getAttrOfType<ArrayAttr>(LamDialect::typeParamsAttrName);
  return params ? params : ArrayAttr::get(function->getContext(), {});
}
