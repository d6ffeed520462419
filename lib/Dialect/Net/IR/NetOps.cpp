// The `net` dialect: the syntax and the verifiers of its ops.

#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "lamfork/Dialect/Computation.h"
#include "lamfork/Dialect/ComputationSyntax.h"
#include "mlir/IR/Builders.h"
#include "mlir/Transforms/InliningUtils.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::net;

#include "lamfork/Dialect/Net/IR/NetDialect.cpp.inc"

static ParseResult parseCases(OpAsmParser &parser, ArrayAttr &labels,
                              SmallVectorImpl<std::unique_ptr<Region>> &arms) {
  SmallVector<Attribute> parsed;
  while (succeeded(parser.parseOptionalKeyword("case"))) {
    StringAttr label;
    if (parser.parseAttribute(label) ||
        parser.parseRegion(*arms.emplace_back(std::make_unique<Region>())))
      return failure();
    AllowOp::ensureTerminator(*arms.back(), parser.getBuilder(),
                              parser.getEncodedSourceLoc(parser.getNameLoc()));
    parsed.push_back(label);
  }
  labels = parser.getBuilder().getArrayAttr(parsed);
  return success();
}

static void printCases(OpAsmPrinter &printer, AllowOp op, ArrayAttr labels,
                       RegionRange arms) {
  for (auto [label, arm] : llvm::zip_equal(labels, arms)) {
    printer.printNewline();
    printer << "case " << label << ' ';
    printer.printRegion(*arm, /*printEntryBlockArgs=*/false,
                        /*printBlockTerminators=*/op.getNumResults() != 0);
  }
}

static ParseResult
parseComputation(OpAsmParser &parser,
                 SmallVectorImpl<OpAsmParser::UnresolvedOperand> &inputs,
                 SmallVectorImpl<Type> &inputTypes, Type &resultType,
                 Region &region) {
  return parseComputationWith([](Type type) { return type; }, parser, inputs,
                              inputTypes, resultType, region);
}

#define GET_OP_CLASSES
#include "lamfork/Dialect/Net/IR/NetOps.cpp.inc"

namespace {

/// A callee runs at its caller's location, so any op means the same in either.
struct NetInliner : DialectInlinerInterface {
  using DialectInlinerInterface::DialectInlinerInterface;

  bool isLegalToInline(Region *into, Region *from, bool,
                       IRMapping &) const override {
    return isa<ComputeOp>(into->getParentOp()) || from->hasOneBlock();
  }
  bool isLegalToInline(Operation *, Region *, bool,
                       IRMapping &) const override {
    return true;
  }
};

} // namespace

void NetDialect::initialize() {
  addInterfaces<NetInliner>();
  addOperations<
#define GET_OP_LIST
#include "lamfork/Dialect/Net/IR/NetOps.cpp.inc"
      >();
}

lam::FnType net::getTaskType(MLIRContext *context) {
  return lam::FnType::get({}, TupleType::get(context));
}

Operation *net::getEnclosingFork(Operation *op) {
  do
    op = op->getParentOp();
  while (op && !isa<ForkOp, ForkGroupOp>(op));
  return op;
}

static LogicalResult verifyRecipients(Operation *op, ValueRange recipients) {
  if (recipients.empty())
    return op->emitOpError("needs a recipient");
  return success();
}

LogicalResult SendOp::verify() {
  return verifyRecipients(*this, getRecipients());
}

LogicalResult ChooseOp::verify() {
  return verifyRecipients(*this, getRecipients());
}

LogicalResult AllowOp::verify() {
  if (getLabels().empty() || getLabels().size() != getArms().size())
    return emitOpError("needs at least one label, and one arm for each");
  llvm::SmallDenseSet<Attribute> seen;
  for (Attribute label : getLabels())
    if (!seen.insert(label).second)
      return emitOpError("has two arms for ") << label;
  return success();
}

static LogicalResult verifyEndsInExit(Operation *fork) {
  Block &task = fork->getRegion(0).front();
  if (task.empty() || !isa<ExitOp>(task.back()))
    return fork->emitOpError("needs its region to end in `net.exit`");
  return success();
}

LogicalResult ForkGroupOp::verify() {
  Type expected[] = {lam::LocType::get(getContext()), getType()};
  if (!llvm::equal(getTask().getArgumentTypes(), expected))
    return emitOpError(
        "needs the thread's name and the set as its region's arguments");
  return verifyEndsInExit(*this);
}

LogicalResult SpawnGroupOp::verify() {
  if (getType() != lam::getLocArrayType(getContext()))
    return emitOpError("needs an array of names");
  return success();
}

LogicalResult ForkOp::verify() {
  if (getTask().getArgumentTypes() != TypeRange(getThread().getType()))
    return emitOpError("needs the thread's name as its region's one argument");
  return verifyEndsInExit(*this);
}

LogicalResult ComputeOp::verify() {
  if (!llvm::equal(getRegion().getArgumentTypes(), getInputs().getTypes()))
    return emitOpError("has a body whose arguments are not its inputs");
  return success();
}

LogicalResult ComputeOp::verifyRegions() {
  return getDerived() ? verifyDerived(*this) : success();
}

LogicalResult YieldOp::verify() {
  TypeRange expected = (*this)->getParentOp()->getResultTypes();
  if (getOperandTypes() != expected)
    return emitOpError("expected values of the types (") << expected << ")";
  return success();
}

void AllowOp::getSuccessorRegions(RegionBranchPoint point,
                                  SmallVectorImpl<RegionSuccessor> &regions) {
  if (!point.isParent()) {
    regions.emplace_back(getOperation(), getResults());
    return;
  }
  for (Region &arm : getArms())
    regions.emplace_back(&arm);
}

OperandRange ComputeOp::getEntrySuccessorOperands(RegionSuccessor) {
  return getInputs();
}

void ComputeOp::getSuccessorRegions(RegionBranchPoint point,
                                    SmallVectorImpl<RegionSuccessor> &regions) {
  if (point.isParent())
    regions.emplace_back(&getRegion(), getRegion().getArguments());
  else
    regions.emplace_back(getOperation(), getOperation()->getResults());
}

void ComputeOp::getEffects(
    SmallVectorImpl<MemoryEffects::EffectInstance> &effects) {
  if (!getDerived())
    addUnknownEffects(effects);
}
