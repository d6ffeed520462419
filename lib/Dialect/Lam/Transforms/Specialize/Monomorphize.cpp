// Copies generic functions for the type arguments that the program gives them.

#include "Numbers.h"
#include "StructuralExpander.h"
#include "lamfork/Dialect/Lam/Analysis/Stage.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/Utils/Functions.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlow.h"
#include "mlir/Dialect/Math/IR/Math.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/PatternMatch.h"
#include "llvm/ADT/TypeSwitch.h"

namespace lamfork::lam {
#define GEN_PASS_DEF_MONOMORPHIZE
#include "lamfork/Dialect/Lam/Transforms/Passes.h.inc"
} // namespace lamfork::lam

using namespace mlir;
using namespace lamfork::lam;

/// Polymorphic recursion would go past one of these, and never end.
static constexpr unsigned maxTypeDepth = 2000;
static constexpr unsigned maxInstances = 1'000'000;

namespace {
/// The closures of one `forall` type, and the type arguments applied to it.
struct GenericClosures {
  SmallVector<ClosureOp> closures;
  llvm::MapVector<ArrayAttr, unsigned> entries;
};

class Monomorphizer {
public:
  explicit Monomorphizer(ModuleOp module)
      : module(module), symbols(module), factory(symbols), expander(symbols),
        rewriter(module.getContext()) {}

  LogicalResult run();

private:
  void reach(StringAttr name);
  LogicalResult visit(Operation *op);
  LogicalResult expandStructural(Operation *op);
  template <typename Op>
  LogicalResult useInstance(Op op);
  LogicalResult addGenericClosure(ClosureOp closure);
  LogicalResult applyGenericClosure(ApplyOp apply);
  func::FuncOp getEntry(ClosureOp closure, ArrayAttr typeArgs);
  func::FuncOp getInstance(Operation *user, StringAttr name,
                           ArrayAttr typeArgs);
  void bundleGenericClosures();
  unsigned getDepth(Type type);

  ModuleOp module;
  SymbolTable symbols;
  FunctionFactory factory;
  StructuralExpander expander;
  IRRewriter rewriter;

  DenseSet<Operation *> reached;
  SmallVector<func::FuncOp> worklist;
  DenseMap<std::pair<StringAttr, ArrayAttr>, func::FuncOp> instances;
  llvm::MapVector<Type, GenericClosures> genericClosures;
  DenseMap<Type, unsigned> depths;
};
} // namespace

unsigned Monomorphizer::getDepth(Type type) {
  if (unsigned known = depths.lookup(type))
    return known;
  unsigned inner = 0;
  type.walkImmediateSubElements(
      [](Attribute) {},
      [&](Type part) { inner = std::max(inner, getDepth(part)); });
  return depths[type] = inner + 1;
}

void Monomorphizer::reach(StringAttr name) {
  auto function = symbols.lookup<func::FuncOp>(name);
  if (function && getTypeParams(function).empty() &&
      reached.insert(function).second)
    worklist.push_back(function);
}

func::FuncOp Monomorphizer::getInstance(Operation *user, StringAttr name,
                                        ArrayAttr typeArgs) {
  if (func::FuncOp known = instances.lookup({name, typeArgs}))
    return known;
  SmallVector<Type> args = getTypes(typeArgs);
  if (instances.size() == maxInstances || llvm::any_of(args, [&](Type arg) {
        return getDepth(arg) > maxTypeDepth;
      })) {
    user->emitError() << "the instances of " << name << " do not end";
    return {};
  }

  auto generic = symbols.lookup<func::FuncOp>(name);
  ArrayAttr params = getTypeParams(generic);
  func::FuncOp instance = generic.clone();
  instance->removeAttr(LamDialect::typeParamsAttrName);
  AttrTypeReplacer replacer;
  replacer.addReplacement([&](ParamType param) {
    return std::pair(substitute(param, params, args), WalkResult::skip());
  });
  replacer.recursivelyReplaceElementsIn(instance, /*replaceAttrs=*/true,
                                        /*replaceLocs=*/false,
                                        /*replaceTypes=*/true);
  factory.add(instance, name.getValue(), generic);
  reach(instance.getSymNameAttr());
  return instances[{name, typeArgs}] = instance;
}

template <typename Op>
LogicalResult Monomorphizer::useInstance(Op op) {
  StringAttr name = op.getCalleeAttr().getAttr();
  if (op.getTypeArgs().empty()) {
    reach(name);
    return success();
  }
  func::FuncOp instance = getInstance(op, name, op.getTypeArgs());
  if (!instance)
    return failure();
  op.setCallee(instance.getSymName());
  op.setTypeArgsAttr(rewriter.getArrayAttr({}));
  return success();
}

func::FuncOp Monomorphizer::getEntry(ClosureOp closure, ArrayAttr typeArgs) {
  SmallVector<Attribute> all(closure.getTypeArgs().getValue());
  llvm::append_range(all, typeArgs);
  return getInstance(closure, closure.getCalleeAttr().getAttr(),
                     rewriter.getArrayAttr(all));
}

LogicalResult Monomorphizer::addGenericClosure(ClosureOp closure) {
  GenericClosures &family = genericClosures[closure.getType()];
  family.closures.push_back(closure);
  return success(llvm::all_of(family.entries.keys(), [&](ArrayAttr typeArgs) {
    return getEntry(closure, typeArgs);
  }));
}

LogicalResult Monomorphizer::applyGenericClosure(ApplyOp apply) {
  Type type = apply.getCallee().getType();
  ArrayAttr typeArgs = apply.getTypeArgs();
  GenericClosures &family = genericClosures[type];
  auto [entry, isNew] =
      family.entries.try_emplace(typeArgs, family.entries.size());

  rewriter.setInsertionPoint(apply);
  apply.getCalleeMutable().assign(BundleGetOp::create(
      rewriter, apply.getLoc(), instantiate(type, getTypes(typeArgs)),
      apply.getCallee(), entry->second));
  apply.setTypeArgsAttr(rewriter.getArrayAttr({}));
  return success(!isNew ||
                 llvm::all_of(family.closures, [&](ClosureOp closure) {
                   return getEntry(closure, typeArgs);
                 }));
}

void Monomorphizer::bundleGenericClosures() {
  for (auto &[type, family] : genericClosures)
    for (ClosureOp closure : family.closures) {
      rewriter.setInsertionPoint(closure);
      SmallVector<Value> entries;
      for (ArrayAttr typeArgs : family.entries.keys())
        entries.push_back(ClosureOp::create(
            rewriter, closure.getLoc(), instantiate(type, getTypes(typeArgs)),
            getEntry(closure, typeArgs).getSymName(), rewriter.getArrayAttr({}),
            closure.getCaptures()));
      rewriter.replaceOpWithNewOp<BundleOp>(closure, type, entries);
    }
}

LogicalResult Monomorphizer::expandStructural(Operation *op) {
  if (getDepth(op->getOperands().back().getType()) > maxTypeDepth)
    return op->emitOpError("reaches types that do not end");
  Block *block = op->getBlock();
  Operation *before = op->getPrevNode();
  Operation *after = op->getNextNode();
  if (failed(expander.expand(op)))
    return failure();
  SmallVector<Operation *> added;
  for (Operation *it = before ? before->getNextNode() : &block->front();
       it != after; it = it->getNextNode())
    it->walk([&](Operation *nested) { added.push_back(nested); });
  return success(
      llvm::all_of(added, [&](Operation *it) { return succeeded(visit(it)); }));
}

LogicalResult Monomorphizer::visit(Operation *op) {
  return TypeSwitch<Operation *, LogicalResult>(op)
      .Case([&](CallOp call) { return useInstance(call); })
      .Case([&](ClosureOp closure) {
        return isa<ForallType>(closure.getType()) ? addGenericClosure(closure)
                                                  : useInstance(closure);
      })
      .Case([&](ApplyOp apply) {
        return isa<ForallType>(apply.getCallee().getType())
                   ? applyGenericClosure(apply)
                   : success();
      })
      .Case<EqualOp, CompareOp, HashOp, FormatOp>(
          [&](Operation *) { return expandStructural(op); })
      .Case<ArithmeticOp, ConvertOp>(
          [&](Operation *) { return expandNumberOp(op); })
      .Case([](LambdaOp lambda) {
        return lambda.emitOpError("must be outlined first");
      })
      .Default([&](Operation *) {
        forEachSymbolUse(op, [&](StringAttr name) { reach(name); });
        return success();
      });
}

LogicalResult Monomorphizer::run() {
  for (Operation &op : module.getOps()) {
    if (auto function = dyn_cast<func::FuncOp>(op);
        function && function.isPublic())
      reach(function.getSymNameAttr());
    else if (auto global = dyn_cast<GlobalOp>(op))
      reach(global.getInitializerAttr().getAttr());
  }
  while (!worklist.empty()) {
    SmallVector<Operation *> ops;
    worklist.pop_back_val().walk([&](Operation *op) { ops.push_back(op); });
    for (Operation *op : ops)
      if (failed(visit(op)))
        return failure();
  }
  bundleGenericClosures();
  for (auto function :
       llvm::make_early_inc_range(module.getOps<func::FuncOp>()))
    if (!reached.contains(function))
      function.erase();
  return success();
}

namespace {
struct MonomorphizePass
    : lamfork::lam::impl::MonomorphizeBase<MonomorphizePass> {
  void runOnOperation() override {
    if (isCounted(getOperation()))
      return markAllAnalysesPreserved();
    if (failed(Monomorphizer(getOperation()).run()))
      signalPassFailure();
  }
};
} // namespace
