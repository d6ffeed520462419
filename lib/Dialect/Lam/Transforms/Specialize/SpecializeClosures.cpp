// Copies higher-order functions for the closures that they are given.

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
static constexpr unsigned maxCopiesOfCopies = 4;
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
  void specialize(CallOp call);
  bool isWorthCopying(func::FuncOp callee, unsigned index);
  func::FuncOp copy(func::FuncOp callee, unsigned index, ClosureOp closure);

  SymbolTable symbols;
  FunctionFactory factory;
  IRRewriter rewriter;
  SmallVector<func::FuncOp> worklist;
  size_t budget;

  /// By function, parameter, and the closure's function and number of captures.
  DenseMap<std::tuple<Operation *, unsigned, Attribute, unsigned>, func::FuncOp>
      copies;
  DenseMap<Operation *, unsigned> generations;
  DenseMap<Operation *, size_t> sizes;
};
} // namespace

bool Specializer::isWorthCopying(func::FuncOp callee, unsigned index) {
  if (callee.isExternal() || generations.lookup(callee) == maxCopiesOfCopies ||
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
  unsigned generation = generations.lookup(callee) + 1;
  generations[function] = generation;
  worklist.push_back(function);
  return function;
}

void Specializer::specialize(CallOp call) {
  for (unsigned index = 0; index < call.getArgs().size();) {
    auto closure = call.getArgs()[index].getDefiningOp<ClosureOp>();
    func::FuncOp function;
    if (closure && closure.getTypeArgs().empty() &&
        call.getTypeArgs().empty()) {
      auto callee =
          symbols.lookup<func::FuncOp>(call.getCalleeAttr().getAttr());
      func::FuncOp &known = copies[{callee, index, closure.getCalleeAttr(),
                                    closure.getCaptures().size()}];
      if (!known && isWorthCopying(callee, index))
        known = copy(callee, index, closure);
      function = known;
    }
    if (!function) {
      ++index;
      continue;
    }
    call.setCallee(function.getSymName());
    call.getArgsMutable().slice(index, 1).assign(closure.getCaptures());
  }
}

void Specializer::run() {
  while (!worklist.empty()) {
    func::FuncOp function = worklist.pop_back_val();
    callKnownClosures(function);
    function.walk([&](CallOp call) { specialize(call); });
    eraseDeadOps(function.getBody());
  }
}

namespace {
struct SpecializeClosuresPass
    : lamfork::lam::impl::SpecializeClosuresBase<SpecializeClosuresPass> {
  void runOnOperation() override {
    Specializer(getOperation()).run();
    eraseUnusedFunctions(getOperation());
  }
};
} // namespace
