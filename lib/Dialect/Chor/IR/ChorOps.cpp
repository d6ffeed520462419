// The dialect, the syntax of its ops, and the checks that need no context.

#include "lamfork/Dialect/Chor/IR/ChorOps.h"
#include "Syntax.h"
#include "lamfork/Dialect/Chor/IR/Substitution.h"
#include "lamfork/Dialect/Computation.h"
#include "lamfork/Dialect/ComputationSyntax.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "mlir/IR/Builders.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::chor;

#include "lamfork/Dialect/Chor/IR/ChorDialect.cpp.inc"
#include "lamfork/Dialect/Chor/IR/ChorInterfaces.cpp.inc"

//===----------------------------------------------------------------------===//
// Custom directives
//===----------------------------------------------------------------------===//

namespace lamfork::chor {

static void printName(OpAsmPrinter &printer, Operation *, StringAttr name) {
  printName(printer, name);
}

static void printSet(OpAsmPrinter &printer, Operation *, SetAttr set) {
  printSet(printer, set);
}

static void printArguments(OpAsmPrinter &printer, Operation *,
                           ArrayAttr arguments) {
  printArguments(printer, arguments);
}

static ParseResult parseGenerics(OpAsmParser &parser, ArrayAttr &attribute) {
  SmallVector<GenericAttr> generics;
  if (parseGenerics(parser, generics))
    return failure();
  attribute =
      parser.getBuilder().getArrayAttr(llvm::to_vector_of<Attribute>(generics));
  return success();
}

static void printGenerics(OpAsmPrinter &printer, EnumOp op, ArrayAttr) {
  printGenerics(printer, op.getParameters());
}

static Type typeInsideComputation(Type type) {
  auto located = dyn_cast<AtType>(type);
  return located ? located.getLocalType() : type;
}

static ParseResult
parseComputation(OpAsmParser &parser,
                 SmallVectorImpl<OpAsmParser::UnresolvedOperand> &inputs,
                 SmallVectorImpl<Type> &inputTypes, Type &resultType,
                 Region &region) {
  return parseComputationWith(typeInsideComputation, parser, inputs, inputTypes,
                              resultType, region);
}

static ParseResult parseSameTypes(OpAsmParser &, ArrayRef<Type> known,
                                  SmallVectorImpl<Type> &copy) {
  llvm::append_range(copy, known);
  return success();
}

static void printSameTypes(OpAsmPrinter &, Operation *, TypeRange, TypeRange) {}

/// Parses a signature with named inputs and then the body, which also gets
/// `self` as an argument if there is one.
static ParseResult parseBody(OpAsmParser &parser, FnType &type, Region &region,
                             std::optional<OpAsmParser::Argument> self) {
  SmallVector<OpAsmParser::Argument> arguments;
  auto parseInput = [&](Type &input) -> ParseResult {
    if (parser.parseArgument(arguments.emplace_back(), /*allowType=*/true))
      return failure();
    input = arguments.back().type;
    return success();
  };
  if (parseSignature(parser, type, parseInput))
    return failure();
  if (self) {
    self->type = type;
    arguments.push_back(*self);
  }
  return parser.parseRegion(region, arguments);
}

static void printBody(OpAsmPrinter &printer, FnType type, Region &region) {
  printSignature(printer, type, [&](unsigned index) {
    printer.printRegionArgument(region.getArgument(index));
  });
  printer << ' ';
  printer.printRegion(region, /*printEntryBlockArgs=*/false);
}

static ParseResult parseFunction(OpAsmParser &parser, TypeAttr &signature,
                                 Region &region) {
  FnType type;
  if (parseBody(parser, type, region, std::nullopt))
    return failure();
  signature = TypeAttr::get(type);
  return success();
}

static void printFunction(OpAsmPrinter &printer, FuncOp op, TypeAttr,
                          Region &region) {
  printBody(printer, op.getSignature(), region);
}

static ParseResult parseClosure(OpAsmParser &parser, Type &result,
                                Region &region) {
  std::optional<OpAsmParser::Argument> self;
  if (succeeded(parser.parseOptionalKeyword("as")) &&
      parser.parseArgument(self.emplace()))
    return failure();
  FnType type;
  if (parseBody(parser, type, region, self))
    return failure();
  result = type;
  return success();
}

static void printClosure(OpAsmPrinter &printer, LambdaOp op, FnType type,
                         Region &region) {
  if (op.isRecursive())
    printer << "as " << region.getArguments().back() << ' ';
  printBody(printer, type, region);
}

} // namespace lamfork::chor

#define GET_OP_CLASSES
#include "lamfork/Dialect/Chor/IR/ChorOps.cpp.inc"

void ChorDialect::initialize() {
  registerAttributes();
  registerTypes();
  registerInliner();
  addOperations<
#define GET_OP_LIST
#include "lamfork/Dialect/Chor/IR/ChorOps.cpp.inc"
      >();
}

//===----------------------------------------------------------------------===//
// Queries
//===----------------------------------------------------------------------===//

SmallVector<GenericAttr> EnumOp::getParameters() {
  return llvm::to_vector(getGenerics().getAsRange<GenericAttr>());
}

TupleType EnumOp::getPayload(EnumType instance, unsigned variant) {
  Substitution substitution(getParameters(),
                            instance.getArguments().getValue());
  return cast<TupleType>(
      substitution.apply(cast<TypeAttr>(getPayloads()[variant]).getValue()));
}

Kind BindOp::getKind() {
  return isa<lam::LocType>(getValue().getType().getLocalType()) ? Kind::Loc
                                                                : Kind::LocSet;
}

TypedValue<AtType> WhileOp::getCondition() {
  return cast<TypedValue<AtType>>(
      getBefore().front().getTerminator()->getOperand(0));
}

//===----------------------------------------------------------------------===//
// Verifiers
//===----------------------------------------------------------------------===//

LogicalResult FuncOp::verifyBody() {
  if (getRegion().getArgumentTypes() != TypeRange(getArgumentTypes()))
    return emitOpError("has a body whose arguments are not its inputs");
  return success();
}

LogicalResult EnumOp::verify() {
  if (getVariants().size() != getPayloads().size())
    return emitOpError("needs one payload for each variant");
  return success();
}

LogicalResult LocalOp::verify() {
  if (getIo() && getDerived())
    return emitOpError("cannot be both `io` and `derived`");
  if (!llvm::equal(
          getRegion().getArgumentTypes(),
          llvm::map_range(getInputs().getTypes(), typeInsideComputation)))
    return emitOpError("has a body whose arguments are not its inputs");
  return success();
}

LogicalResult LocalOp::verifyRegions() {
  return getDerived() ? verifyDerived(*this) : success();
}

LogicalResult JoinedSendOp::verify() {
  if (getValues().empty())
    return emitOpError("needs a value");
  return success();
}

LogicalResult ResultOp::verify() {
  Type expected = getParentOp().getType().getLocalType();
  if (getValue().getType() != expected)
    return emitOpError("expected a value of type ") << expected;
  return success();
}

LogicalResult SwitchOp::verify() {
  if (getArms().empty())
    return emitOpError("needs an arm");
  return success();
}

LogicalResult WhileOp::verify() {
  TypeRange state = getInits().getTypes();
  if (getResultTypes() != state)
    return emitOpError("has results that are not its state");
  for (Region *region : getRegions()) {
    if (region->getArgumentTypes() != state)
      return emitOpError("has a region whose arguments are not its state");
    if (region->front().empty() || !isa<YieldOp>(region->front().back()))
      return emitOpError("has a region that does not end in `chor.yield`");
  }
  TypeRange yielded = getBefore().front().back().getOperandTypes();
  auto condition = yielded.empty() ? nullptr : dyn_cast<AtType>(yielded[0]);
  if (!condition || condition.isEach() ||
      !condition.getLocalType().isSignlessInteger(1))
    return emitOpError("needs a located `i1` as the first thing it yields");
  return success();
}

//===----------------------------------------------------------------------===//
// Result types
//===----------------------------------------------------------------------===//

/// Adds the types of `values` once `holders` have them too.
static LogicalResult addHolders(ValueRange values, SetAttr holders,
                                SmallVectorImpl<Type> &types) {
  for (Type type : values.getTypes()) {
    auto located = dyn_cast<AtType>(type);
    if (!located || !holders)
      return failure();
    types.push_back(AtType::get(located.getLocalType(),
                                located.getHolders().unite(holders)));
  }
  return success();
}

LogicalResult SendOp::inferReturnTypes(MLIRContext *, std::optional<Location>,
                                       Adaptor adaptor,
                                       SmallVectorImpl<Type> &types) {
  return addHolders(adaptor.getOperands(), adaptor.getRecipientsAttr(), types);
}

LogicalResult JoinedSendOp::inferReturnTypes(MLIRContext *,
                                             std::optional<Location>,
                                             Adaptor adaptor,
                                             SmallVectorImpl<Type> &types) {
  return addHolders(adaptor.getOperands(), adaptor.getRecipientsAttr(), types);
}

LogicalResult InheritOp::inferReturnTypes(MLIRContext *,
                                          std::optional<Location>,
                                          Adaptor adaptor,
                                          SmallVectorImpl<Type> &types) {
  StringAttr thread = adaptor.getThreadAttr();
  return addHolders(adaptor.getOperands(),
                    thread ? SetAttr::of(thread) : nullptr, types);
}

LogicalResult PackOp::inferReturnTypes(MLIRContext *context,
                                       std::optional<Location>, Adaptor adaptor,
                                       SmallVectorImpl<Type> &types) {
  types.push_back(TupleType::get(context, adaptor.getParts().getTypes()));
  return success();
}

LogicalResult UnpackOp::inferReturnTypes(MLIRContext *, std::optional<Location>,
                                         Adaptor adaptor,
                                         SmallVectorImpl<Type> &types) {
  auto tuple = dyn_cast<TupleType>(adaptor.getTuple().getType());
  if (!tuple)
    return failure();
  llvm::append_range(types, tuple.getTypes());
  return success();
}

LogicalResult TagOp::inferReturnTypes(MLIRContext *context,
                                      std::optional<Location>, Adaptor adaptor,
                                      SmallVectorImpl<Type> &types) {
  auto instance = dyn_cast<EnumType>(adaptor.getValue().getType());
  if (!instance)
    return failure();
  types.push_back(
      AtType::get(IntegerType::get(context, 64), instance.getOwners()));
  return success();
}
