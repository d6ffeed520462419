// Follows a thread's name through its region and through every callee.

#include "lamfork/Dialect/Chor/Analysis/Fusability.h"
#include "llvm/ADT/TypeSwitch.h"

#include <set>

using namespace mlir;

namespace lamfork::chor {

/// A thread's code stands both in its parent's and in every fused ancestor's,
/// so a long line of descendants in one choreography would grow exponentially.
constexpr unsigned maxGenerations = 3;

namespace {

/// Whom a name may denote. The parent has none of these bits.
enum Standing : uint8_t {
  Parent = 0,
  Thread = 1,
  Circle = 2,
  Stranger = 4,
};

/// The standing of the names in one activation of a choreography.
class Standings {
public:
  uint8_t of(StringAttr name) const {
    auto found = known.find(name);
    return found == known.end() ? uint8_t(Stranger) : found->second;
  }
  uint8_t of(SetAttr set) const {
    uint8_t standing = set.isAll() ? Thread | Circle | Stranger : Parent;
    for (StringAttr name : set.getNames())
      standing |= of(name);
    return standing;
  }
  void set(StringAttr name, uint8_t standing) { known[name] = standing; }

private:
  llvm::SmallDenseMap<StringAttr, uint8_t> known;
};

} // namespace

class Fusability::Search {
public:
  Search(Fusability &analysis, ForkOp fork) : analysis(analysis) {
    if (llvm::is_contained(
            getDeclaredLocations(fork->getParentOfType<ModuleOp>()),
            fork.getParentAttr()))
      global.set(fork.getParentAttr(), Parent);
    Standings names = global;
    names.set(fork.getParentAttr(), Parent);
    names.set(fork.getThreadAttr(), Thread | Circle);
    visit(fork.getRegion(), names);
    while (!hindrance && !pending.empty()) {
      auto [body, parameters] = pending.pop_back_val();
      visit(*body, parameters);
    }
  }

  std::optional<Hindrance> hindrance;

private:
  void visit(Region &region, Standings &names) {
    for (Operation &outer : region.getOps())
      walkBody(&outer, [&](BodyOpInterface op) {
        if (!hindrance)
          visit(op, names);
        return hindrance ? WalkResult::interrupt() : WalkResult::advance();
      });
  }

  void visit(BodyOpInterface op, Standings &names) {
    if (op.hindersFusion() &&
        names.of(op.getActors(analysis.symbols)) & Circle) {
      hindrance = {op, op.mayDoIo()
                           ? "it, or a thread that it works with, does io"
                           : "it, or a thread that it works with, may have a "
                             "value of its own in a set"};
      return;
    }
    TypeSwitch<Operation *>(op)
        .Case([&](NameOp name) {
          if (names.of(name.getNamedAttr()) & Thread)
            hindrance = {op, "its name is used as a value"};
        })
        .Case<SendOp, JoinedSendOp, SelectOp>([&](auto message) {
          checkTalk(op, names.of(message.getSenderAttr()),
                    names.of(message.getRecipients()));
        })
        .Case([&](ForkOp fork) {
          uint8_t parent = names.of(fork.getParentAttr());
          uint8_t told = names.of(fork.getTold());
          checkTalk(op, parent, told);
          names.set(fork.getThreadAttr(),
                    (parent | told) & Circle ? Circle : Stranger);
        })
        .Case([&](BindOp bind) {
          names.set(bind.getBoundAttr(), names.of(bind.getCandidates()));
        })
        .Case([&](LambdaOp lambda) {
          for (GenericAttr generic : lambda.getType().getGenerics())
            if (!generic.isType())
              names.set(generic.getName(), Stranger);
        })
        .Case([&](CallOp call) {
          auto callee =
              cast<FuncOp>(call.resolveCallableInTable(&analysis.symbols));
          enter(callee.getRegion(), callee.getSignature(), call.getArguments(),
                names, global);
        })
        .Case([&](ApplyOp apply) { visitCallees(apply, names); })
        .Default([&](Operation *) {
          // Any other step may be a message among its actors.
          if (op.isStep() && !isa<LocalOp>(op)) {
            uint8_t actors = names.of(op.getActors(analysis.symbols));
            checkTalk(op, actors, actors);
          }
        });
  }

  void checkTalk(Operation *op, uint8_t sender, uint8_t recipients) {
    if ((sender & Circle && recipients & Stranger) ||
        (sender & Stranger && recipients & Circle))
      hindrance = {op, "it, or a thread that it works with, talks to a "
                       "location other than its parent"};
  }

  /// A closure that names the circle was visited where it was made. Only its
  /// parameters can bring the circle into any other.
  void visitCallees(ApplyOp apply, const Standings &names) {
    if (auto known = apply.getCallee().getDefiningOp<LambdaOp>())
      return enter(known.getRegion(), known.getType(), apply.getArguments(),
                   names, names);
    FnType type = apply.getCallee().getType();
    auto sameKind = [](GenericAttr lhs, GenericAttr rhs) {
      return lhs.getKind() == rhs.getKind();
    };
    for (LambdaOp closure : analysis.genericClosures) {
      FnType candidate = closure.getType();
      if (candidate.getInputs().size() == type.getInputs().size() &&
          llvm::equal(candidate.getGenerics(), type.getGenerics(), sameKind))
        enter(closure.getRegion(), candidate, apply.getArguments(), names,
              global);
    }
  }

  void enter(Region &body, FnType type, ArrayAttr arguments,
             const Standings &caller, Standings callee) {
    std::vector<uint8_t> key;
    for (auto [generic, argument] :
         llvm::zip_equal(type.getGenerics(), arguments)) {
      if (auto set = dyn_cast<SetAttr>(argument)) {
        key.push_back(caller.of(set));
        callee.set(generic.getName(), key.back());
      }
    }
    if (llvm::none_of(key, [](uint8_t standing) { return standing & Circle; }))
      return;
    for (StringAttr member : type.getTeam().getNames())
      key.push_back(callee.of(member));
    if (visited.emplace(&body, std::move(key)).second)
      pending.emplace_back(&body, std::move(callee));
  }

  Fusability &analysis;
  /// What holds in every activation: whether a declared location is the parent.
  Standings global;
  std::set<std::pair<Region *, std::vector<uint8_t>>> visited;
  SmallVector<std::pair<Region *, Standings>> pending;
};

Fusability::Fusability(ModuleOp module) {
  for (FuncOp choreography : module.getOps<FuncOp>())
    choreography.walk([&](LambdaOp closure) {
      if (closure.getType().isLocationGeneric())
        genericClosures.push_back(closure);
    });
}

/// The first fork that is `maxGenerations` below `fork`, or null.
static ForkOp findDistantDescendant(ForkOp fork) {
  llvm::SmallDenseMap<StringAttr, unsigned> generation{
      {fork.getThreadAttr(), 1}};
  ForkOp distant;
  fork.getRegion().walk<WalkOrder::PreOrder>([&](ForkOp inner) {
    unsigned parent = generation.lookup(inner.getParentAttr());
    generation[inner.getThreadAttr()] = parent ? parent + 1 : 0;
    if (parent == maxGenerations && !distant)
      distant = inner;
  });
  return distant;
}

std::optional<Hindrance> Fusability::findHindrance(ForkOp fork) {
  if (fork.getCount())
    return Hindrance{fork, "it is a group"};
  if (!fork.getTold().without(fork.getParentAttr()).getNames().empty())
    return Hindrance{fork, "others are told its name"};
  if (ForkOp distant = findDistantDescendant(fork))
    return Hindrance{distant, "too many generations of its descendants are "
                              "forked in one choreography"};
  return Search(*this, fork).hindrance;
}

} // namespace lamfork::chor
