// The wording of the projection's errors.

#include "Errors.h"
#include "lamfork/Conversion/ChorToNet/CompileErrors.h"
#include "lamfork/Dialect/Chor/IR/SourceNotes.h"
#include "mlir/IR/Matchers.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

using namespace mlir;

namespace lamfork::epp {

static std::string quote(StringAttr name) {
  return ("`" + chor::getSourceName(name) + "`").str();
}

static std::string listRoles(ArrayRef<StringAttr> roles) {
  return llvm::join(llvm::map_range(roles.drop_back(), quote), ", ") + " and " +
         quote(roles.back());
}

static std::string describeLocation(ArrayRef<StringAttr> roles) {
  if (roles.empty())
    return "an outsider";
  if (roles.size() == 1)
    return quote(roles.front());
  return "a location that is " + listRoles(roles);
}

static StringRef describe(Disagreement::Action action) {
  switch (action) {
  case Disagreement::Action::Compute:
    return "computes this";
  case Disagreement::Action::Send:
    return "sends here";
  case Disagreement::Action::Receive:
    return "receives here";
  case Disagreement::Action::Select:
    return "sends a label here";
  case Disagreement::Action::AwaitLabel:
    return "waits for a label here";
  case Disagreement::Action::Fork:
    return "forks here";
  case Disagreement::Action::Call:
    return "takes part in this call";
  case Disagreement::Action::Branch:
    return "branches here";
  case Disagreement::Action::Loop:
    return "loops here";
  case Disagreement::Action::Finish:
    return "has no more steps";
  case Disagreement::Action::GetValue:
    return "gets a value";
  }
  llvm_unreachable("not an action");
}

/// Whether the branch or loop has a `notify`.
static bool notifies(Operation *op) {
  if (auto loop = dyn_cast<chor::WhileOp>(op))
    op = loop.getCondition().getDefiningOp();
  if (!isa_and_nonnull<chor::IfOp, chor::SwitchOp>(op))
    return false;
  auto select = dyn_cast<chor::SelectOp>(op->getRegion(0).front().front());
  return select && select.getLabel().starts_with("#");
}

/// `uninformed` are the obstacles at the branch, of which `choice` is one.
static void suggestFix(InFlightDiagnostic &error,
                       const Obstacle::UnknownChoice &choice,
                       ArrayRef<const Obstacle *> uninformed) {
  Operation *branch = uninformed.front()->op;
  auto help = [&](const std::string &text) {
    attachHint(error, UnknownLoc::get(branch->getContext()), {text, {}});
  };
  if (!choice.listener)
    return help("it cannot be told, so let it hold the condition or "
                "leave it out of the branches");

  llvm::SmallSetVector<StringRef, 4> listeners;
  for (const Obstacle *obstacle : uninformed) {
    const auto *each = std::get_if<Obstacle::UnknownChoice>(&obstacle->cause);
    if (each && each->listener)
      listeners.insert(chor::getSourceName(each->listener));
  }
  std::string names = llvm::join(listeners, ", ");
  std::string set = listeners.size() > 1 ? "{" + names + "}" : names;
  if (notifies(branch))
    return help("add `" + names + "` to the set that is notified");
  if (!choice.informer)
    return help("no one location is sure to hold the condition and "
                "could notify, so let `" +
                set + "` hold it too");

  std::string notify = "notify " + set;
  if (choice.holders.getNames().size() > 1)
    notify += " from " + chor::getSourceName(choice.informer).str();
  ArrayRef<Location> places =
      findNote(chor::SourceNote::Notify, branch->getLoc());
  // The place is empty unless it is a `notify` that tells nobody.
  auto place =
      places.empty() ? nullptr : dyn_cast<FileLineColRange>(places.back());
  std::string advice = "add `" + notify + "` after the condition";
  if (!place || place.getStartColumn() != place.getEndColumn())
    return help(advice);
  attachHint(error, place, {advice, " " + notify});
}

/// The literal, if any, that makes everyone own a result of the branch. That of
/// a variable's declaration comes first.
static chor::LocalOp findBareLiteral(Operation *branch) {
  SmallVector<Value> sources(
      branch->getOperands().drop_front(isa<chor::WhileOp>(branch) ? 0 : 1));
  for (Region &arm : branch->getRegions())
    llvm::append_range(sources, arm.front().getTerminator()->getOperands());
  chor::LocalOp found;
  for (Value source : sources) {
    auto literal = source.getDefiningOp<chor::LocalOp>();
    if (literal && literal.getDerived() && literal.getInputs().empty() &&
        literal.getType().getHolders().isAll() &&
        (!found || !branch->isAncestor(literal)))
      found = literal;
  }
  return found;
}

static void explainBareLiteral(InFlightDiagnostic &error, Operation *branch,
                               StringAttr holder) {
  chor::LocalOp literal = findBareLiteral(branch);
  if (!literal)
    return;
  error.attachNote(literal.getLoc())
      << "a bare literal or constant is held by `all`";

  // A negative number would need parentheses too, so it gets no fix.
  Attribute value;
  matchPattern(&literal.getRegion().front().front(), m_Constant(&value));
  auto integer = dyn_cast_or_null<IntegerAttr>(value);
  auto real = dyn_cast_or_null<FloatAttr>(value);
  bool isNegative =
      (integer && !isa<BoolAttr>(value) && integer.getInt() < 0) ||
      (real && real.getValue().isNegative());
  std::string prefix = chor::getSourceName(holder).str() + ".";
  std::string advice = "if only " + quote(holder) +
                       " needs it, give it that location, as in `" + prefix +
                       "0`";
  auto place = literal.getLoc()->findInstanceOf<FileLineColRange>();
  if (!place || isNegative)
    return attachHint(error, UnknownLoc::get(branch->getContext()),
                      {advice, {}});
  attachHint(error,
             FileLineColRange::get(place.getFilename(), place.getStartLine(),
                                   place.getStartColumn(),
                                   place.getStartColumn()),
             {advice, prefix});
}

/// Shows the calls by which several roles came to be one location.
static void explainCoincidence(InFlightDiagnostic &error,
                               const Instance *instance) {
  auto coincides = [](const Instance *candidate) {
    return candidate->roles.getNames().size() > 1;
  };
  for (const Instance *link = instance; coincides(link);
       link = link->origin.caller)
    if (link == instance || !coincides(link->origin.caller))
      error.attachNote(link->origin.call->getLoc())
          << "this call makes " << listRoles(link->roles.getNames())
          << " one location";
}

static void emitUnknownChoice(const Obstacle::UnknownChoice &choice,
                              ArrayRef<const Obstacle *> uninformed) {
  const Obstacle &obstacle = *uninformed.front();
  bool isLoop = isa<chor::WhileOp>(obstacle.op);
  InFlightDiagnostic error = emitCompileError(
      obstacle.op->getLoc(), {isLoop ? Diag::LoopUnknown : Diag::BranchUnknown,
                              describeLocation(obstacle.roles)});

  auto [first, second] = choice.disagreement;
  bool inValues = first.action == Disagreement::Action::GetValue;
  auto show = [&](StringRef where, const Disagreement::Part &part,
                  StringRef action) {
    error.attachNote(part.loc)
        << where << (part.thread ? " its thread " + quote(part.thread) : " it")
        << " " << action;
  };
  show(isLoop ? "in each round" : "in one branch", first,
       describe(first.action));
  if (!isLoop)
    show("in another", second,
         inValues ? "gets a different one" : describe(second.action));

  explainCoincidence(error, obstacle.instance);
  if (inValues && choice.informer)
    explainBareLiteral(error, obstacle.op, choice.informer);
  suggestFix(error, choice, uninformed);
}

void emitErrors(ArrayRef<Obstacle> obstacles) {
  llvm::MapVector<Operation *, SmallVector<const Obstacle *>> byOp;
  for (const Obstacle &obstacle : obstacles)
    byOp[obstacle.op].push_back(&obstacle);

  for (auto &[op, found] : byOp) {
    // A combination that fails only repeats what its single names say.
    size_t fewest = SIZE_MAX;
    for (const Obstacle *obstacle : found)
      fewest = std::min(fewest, std::max<size_t>(obstacle->roles.size(), 1));
    llvm::erase_if(found, [&](const Obstacle *obstacle) {
      return obstacle->roles.size() > fewest;
    });
    const Obstacle::Cause &cause = found.front()->cause;
    if (const auto *choice = std::get_if<Obstacle::UnknownChoice>(&cause))
      emitUnknownChoice(*choice, found);
    else if (const auto *unknown = std::get_if<Obstacle::UnknownName>(&cause))
      // The type checker rules this out, so only hand-written IR has it.
      emitError(op->getLoc())
          << describeLocation(found.front()->roles)
          << " does not know the name " << quote(unknown->name);
    else
      emitCompileError(op->getLoc(), {Diag::TooManyRoleCombinations, {}});
  }
}

} // namespace lamfork::epp
