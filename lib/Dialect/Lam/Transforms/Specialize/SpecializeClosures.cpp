// Copies higher-order functions for the closures that they are given.

#include "lamfork/Dialect/Lam/Analysis/Stage.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/Utils/ControlFlow.h"
#include "lamfork/Dialect/Lam/Utils/Functions.h"

#include "mlir/IR/PatternMatch.h"

namespace lamfork::lam {
#define GEN_PASS_DEF_SPECIALIZECLOSURES
#include "lamfork/Dialect/Lam/Transforms/Passes.h.inc"
} // namespace lamfork::lam

using namespace mlir;
using namespace lamfork::lam;

/// Recursion that wraps its closure at each level would be copied for ever.
/// The prelude has none, but passes several closures through several layers.
static constexpr unsigned maxOwnGenerations = 12;
static constexpr unsigned maxPreludeGenerations = 64;
/// The program's own functions are copied up to this size, and until the copies
/// have as many ops as `baseBudget` and the module together.
static constexpr size_t maxCalleeOps = 1000;
static constexpr size_t baseBudget = 10'000;

namespace {
class Specializer {
public:
  explicit Specializer(ModuleOp module)
      : symbols(module), factory(symbols), rewriter(module.getContext()),
        worklist(getDefinitions(module)),
        budget(baseBudget + countOps(module)) {}

  void run();

private:
  template <typename Op>
  void specialize(Op user, MutableOperandRange (Op::*getArgs)());
  bool isWorthCopying(func::FuncOp callee, unsigned index);
  func::FuncOp getCopy(func::FuncOp callee, unsigned index, ClosureOp closure);
  func::FuncOp copy(func::FuncOp callee, unsigned index, ClosureOp closure);

  SymbolTable symbols;
  FunctionFactory factory;
  IRRewriter rewriter;
  SmallVector<func::FuncOp> worklist;
  size_t budget;

  /// By function, parameter, and the closure's function and number of captures.
  DenseMap<std::tuple<Operation *, unsigned, Attribute, unsigned>, func::FuncOp>
      copies;
  /// How often the program's own functions and the prelude's were copied on the
  /// way to a function, or to one that it was copied for.
  struct Generation {
    unsigned own = 0;
    unsigned prelude = 0;
  };
  DenseMap<Operation *, Generation> generations;
  DenseMap<Operation *, size_t> sizes;
};
} // namespace

bool Specializer::isWorthCopying(func::FuncOp callee, unsigned index) {
  if (callee.isExternal() ||
      llvm::none_of(callee.getArgument(index).getUsers(),
                    llvm::IsaPred<ApplyOp, CallOp, ClosureOp>))
    return false;
  size_t &size = sizes[callee];
  if (size == 0)
    size = countOps(callee);
  if (callee->hasAttr(LamDialect::preludeAttrName))
    return true;
  if (size > std::min(maxCalleeOps, budget))
    return false;
  budget -= size;
  return true;
}

/// A copy of `callee` that takes the captures of `closure` in place of it.
func::FuncOp Specializer::copy(func::FuncOp callee, unsigned index,
                               ClosureOp closure) {
  func::FuncOp function = callee.clone();
  function.removeArgAttrsAttr();
  function->removeAttr(LamDialect::overwritesAttrName);
  Block &entry = function.front();
  rewriter.setInsertionPointToStart(&entry);
  auto rebuilt = cast<ClosureOp>(rewriter.clone(*closure));
  entry.getArgument(index).replaceAllUsesWith(rebuilt);
  entry.eraseArgument(index);
  for (OpOperand &capture : rebuilt.getCapturesMutable())
    capture.set(entry.insertArgument(index++, capture.get().getType(),
                                     closure.getLoc()));
  function.setType(rewriter.getFunctionType(entry.getArgumentTypes(),
                                            callee.getResultTypes()));

  factory.add(function, callee.getSymName(), callee);
  worklist.push_back(function);
  return function;
}

/// Null if the copy is not worth making.
func::FuncOp Specializer::getCopy(func::FuncOp callee, unsigned index,
                                  ClosureOp closure) {
  func::FuncOp &known = copies[{callee, index, closure.getCalleeAttr(),
                                closure.getCaptures().size()}];
  if (known)
    return known;
  Generation outer = generations.lookup(callee);
  Generation inner =
      generations.lookup(symbols.lookup(closure.getCalleeAttr().getAttr()));
  Generation next = {std::max(outer.own, inner.own),
                     std::max(outer.prelude, inner.prelude)};
  ++(callee->hasAttr(LamDialect::preludeAttrName) ? next.prelude : next.own);
  if (next.own > maxOwnGenerations || next.prelude > maxPreludeGenerations ||
      !isWorthCopying(callee, index))
    return {};
  known = copy(callee, index, closure);
  generations[known] = next;
  return known;
}

/// `user` is a call, or a closure whose captures are its function's first
/// arguments.
template <typename Op>
void Specializer::specialize(Op user, MutableOperandRange (Op::*getArgs)()) {
  if (!user.getTypeArgs().empty())
    return;
  for (unsigned index = 0; index < user->getNumOperands();) {
    auto closure = user->getOperand(index).template getDefiningOp<ClosureOp>();
    func::FuncOp function;
    if (closure && closure.getTypeArgs().empty())
      function =
          getCopy(symbols.lookup<func::FuncOp>(user.getCalleeAttr().getAttr()),
                  index, closure);
    if (!function) {
      ++index;
      continue;
    }
    user.setCallee(function.getSymName());
    (user.*getArgs)().slice(index, 1).assign(closure.getCaptures());
  }
}

void Specializer::run() {
  while (!worklist.empty()) {
    func::FuncOp function = worklist.pop_back_val();
    callKnownClosures(function);
    function.walk([&](Operation *op) {
      if (auto call = dyn_cast<CallOp>(op))
        specialize(call, &CallOp::getArgsMutable);
      else if (auto closure = dyn_cast<ClosureOp>(op))
        specialize(closure, &ClosureOp::getCapturesMutable);
    });
    eraseDeadOps(function.getBody());
  }
}

namespace {
struct SpecializeClosuresPass
    : lamfork::lam::impl::SpecializeClosuresBase<SpecializeClosuresPass> {
  void runOnOperation() override {
    if (isCounted(getOperation()))
      return markAllAnalysesPreserved();
    Specializer(getOperation()).run();
    eraseUnusedFunctions(getOperation());
  }
};
} // namespace
