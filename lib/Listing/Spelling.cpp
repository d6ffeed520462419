// A computation is shown as the front end has noted. Only the ops that the
// projection adds around them are spelt from the IR.

#include "Spelling.h"
#include "lamfork/Dialect/Chor/IR/ChorOps.h"
#include "lamfork/Dialect/Chor/IR/SourceNotes.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "llvm/ADT/StringExtras.h"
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

std::string spellCompute(const SourceManager &sources, net::ComputeOp compute,
                         ArrayRef<std::string> inputs) {
  StringAttr spelling = chor::findSpelling(compute.getLoc());
  if (!spelling) {
    ArrayRef<Location> places =
        findNote(chor::SourceNote::Text, compute.getLoc());
    assert(!places.empty() && "the front end says how to show a computation");
    return sources.getText(findRange(sources, places.back())).trim().str();
  }
  std::string text;
  for (StringRef rest = spelling; !rest.empty();) {
    bool isInput = rest.size() >= 3 && rest[0] == '{' &&
                   llvm::isDigit(rest[1]) && rest[2] == '}' &&
                   size_t(rest[1] - '0') < inputs.size();
    text += isInput ? inputs[rest[1] - '0'] : rest.take_front().str();
    rest = rest.drop_front(isInput ? 3 : 1);
  }
  return text;
}

std::string spellValue(Operation *op, ArrayRef<std::string> operands) {
  std::string list = llvm::join(operands, ", ");
  auto module = op->getParentOfType<ModuleOp>();
  auto getVariantName = [&](lam::DataType type, unsigned tag) {
    auto declaration = module.lookupSymbol<lam::EnumOp>(type.getSymbol());
    return cast<StringAttr>(declaration.getVariantNames()[tag]).str();
  };
  auto spellMove = [&] {
    return operands[0] + " from " + operands[1] + " to " + operands[2];
  };
  return TypeSwitch<Operation *, std::string>(op)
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
      .Case([&](net::PositionOp) { return "position in " + list; })
      .Case([&](net::GatherOp) { return "gather " + spellMove(); })
      .Case([&](net::ScatterOp) { return "scatter " + spellMove(); })
      .Case([&](net::ExchangeOp) { return "exchange " + spellMove(); })
      .Case([&](net::ShiftOp shift) {
        return (shift.getCyclic() ? "rotate " : "shift ") + operands[0] +
               " by " + operands[1] + " in " + operands[2];
      })
      .Case([&](net::AllReduceOp) {
        return "reduce " + operands[0] + " with " + operands[1] + " in " +
               operands[2];
      })
      .Case([&](arith::OrIOp) { return llvm::join(operands, " || "); })
      .Case<arith::IndexCastOp, lam::VariantTagOp>([&](auto) { return list; })
      .Default([&](Operation *) {
        return op->getName().stripDialect().str() + "(" + list + ")";
      });
}

} // namespace lamfork::listing
