// Local code is shown as its source text. Only the few ops that the front end
// and the projection add around it are spelt from the IR.

#include "Spelling.h"
#include "lamfork/Dialect/Chor/IR/ChorOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;

namespace lamfork::listing {

StringRef findName(Value value) {
  Operation *op = value.getDefiningOp();
  // These have the place, and so the name, of the op that needs them.
  if (isa_and_nonnull<lam::LocConstantOp, lam::LocSetOp, lam::AbsentOp>(op))
    return {};
  if (auto named = dyn_cast<NameLoc>(value.getLoc());
      named && (!op || op->getNumResults() == 1))
    return chor::getSourceName(named.getName());
  // A computation knows its inputs by name, even if they are results of a
  // branch.
  for (OpOperand &use : value.getUses())
    if (auto compute = dyn_cast<net::ComputeOp>(use.getOwner()))
      if (auto named = dyn_cast<NameLoc>(
              compute.getRegion().getArgument(use.getOperandNumber()).getLoc()))
        return named.getName();
  return {};
}

SourceRange findRange(const SourceManager &sources, Location loc) {
  auto place = loc->findInstanceOf<FileLineColRange>();
  const SourceFile *file =
      place ? sources.findFile(place.getFilename()) : nullptr;
  if (!file)
    return {};
  return {file->getLoc({place.getStartLine(), place.getStartColumn()}),
          file->getLoc({place.getEndLine(), place.getEndColumn()})};
}

/// Whether the text is `(...)` around something other than a tuple.
static bool isGrouped(StringRef text) {
  if (!text.starts_with("(") || text == "()" || text.contains('\''))
    return false;
  int depth = 0;
  for (auto [index, character] : llvm::enumerate(text)) {
    depth += StringRef("([{").contains(character);
    depth -= StringRef(")]}").contains(character);
    if (depth == 0 || (depth == 1 && character == ','))
      return index + 1 == text.size();
  }
  return false;
}

std::string spellStep(const SourceManager &sources, net::ComputeOp compute) {
  StringRef text = sources.getText(findRange(sources, compute.getLoc()));
  if (!text.starts_with("\""))
    text = text.split('.').second.ltrim();
  return (isGrouped(text) ? text.drop_front().drop_back() : text).str();
}

static std::string spellInside(const SourceManager &sources, Value value,
                               ArrayRef<std::string> inputs) {
  if (auto argument = dyn_cast<BlockArgument>(value))
    return inputs[argument.getArgNumber()];
  Operation *op = value.getDefiningOp();
  SmallVector<std::string> operands;
  for (Value operand : op->getOperands())
    operands.push_back(spellInside(sources, operand, inputs));
  return spellValue(sources, op, operands);
}

std::string spellValue(const SourceManager &sources, Operation *op,
                       ArrayRef<std::string> operands) {
  std::string list = llvm::join(operands, ", ");
  auto module = op->getParentOfType<ModuleOp>();
  auto getVariantName = [&](lam::DataType type, unsigned tag) {
    auto declaration = module.lookupSymbol<lam::EnumOp>(type.getSymbol());
    return cast<StringAttr>(declaration.getVariantNames()[tag]).str();
  };
  return TypeSwitch<Operation *, std::string>(op)
      .Case([&](net::ComputeOp derived) {
        Operation *yield = derived.getRegion().front().getTerminator();
        return spellInside(sources, yield->getOperand(0), operands);
      })
      .Case([&](net::AmIOp) { return "i_am(" + list + ")"; })
      .Case([&](lam::AbsentOp) { return "_"; })
      .Case([&](lam::LocConstantOp name) {
        return chor::getDeclaredLocations(module)[name.getIndex()].str();
      })
      .Case([&](lam::LocSetOp) { return "{" + list + "}"; })
      .Case([&](lam::TupleMakeOp) { return "(" + list + ")"; })
      .Case<lam::TupleGetOp, lam::VariantPayloadOp>([&](auto part) {
        return list + "." + std::to_string(part.getIndex());
      })
      .Case([&](lam::VariantMakeOp variant) {
        return getVariantName(variant.getType(), variant.getTag()) +
               (list.empty() ? "" : "(" + list + ")");
      })
      .Case([&](lam::ArrayLengthOp) { return "len(" + list + ")"; })
      .Case([&](lam::ArrayGetOp) {
        return operands[0] + "[" + operands[1] + "]";
      })
      .Case([&](arith::AddIOp) { return llvm::join(operands, " + "); })
      .Case([&](arith::CmpIOp) { return llvm::join(operands, " < "); })
      .Case([&](arith::OrIOp) { return llvm::join(operands, " || "); })
      .Case<arith::IndexCastOp, lam::VariantTagOp>([&](auto) { return list; })
      .Case([&](arith::ConstantIntOp constant) -> std::string {
        if (constant.getType().isInteger(1))
          return constant.value() ? "true" : "false";
        return std::to_string(constant.value());
      })
      .Default([&](Operation *literal) {
        return sources.getText(findRange(sources, literal->getLoc())).str();
      });
}

} // namespace lamfork::listing
