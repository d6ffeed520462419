// Finds cycles among constants, and among type parameters that grow.

#include "Analysis/Dependencies.h"

#include "lamfork/Basic/Graph.h"
#include "lamfork/Basic/Limits.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

#include <deque>

using namespace lamfork;
using namespace lamfork::sema;

void sema::orderConstants(Program &program, ArrayRef<Use> uses,
                          Diagnostics &diagnostics) {
  Graph<const Decl *> graph;
  // The order of the source decides where nothing else does.
  for (const Decl *constant : program.constants)
    graph.addNode(constant);
  for (const Use &use : uses)
    if (use.used)
      graph.addEdge(use.user, use.used);
  llvm::DenseMap<const Decl *, unsigned> components = graph.findComponents();
  auto getComponent = [&](const Decl *decl) { return components.at(decl); };
  llvm::sort(program.constants, [&](const Decl *a, const Decl *b) {
    return getComponent(a) < getComponent(b);
  });

  llvm::DenseSet<const Decl *> constants(llvm::from_range, program.constants);
  llvm::DenseMap<unsigned, std::pair<const Decl *, Diagnostic *>> cycles;
  auto isOnCycle = [&](const Use &use) {
    return use.used && getComponent(use.user) == getComponent(use.used);
  };
  std::vector<Use> cyclic;
  llvm::copy_if(uses, std::back_inserter(cyclic), isOnCycle);
  llvm::sort(cyclic, [](const Use &a, const Use &b) {
    return a.range.begin < b.range.begin;
  });
  for (const Use &use : cyclic)
    if (constants.contains(use.user) && !cycles.count(getComponent(use.user)))
      cycles[getComponent(use.user)] = {
          use.user,
          &diagnostics.report(Diag::CyclicConstant, use.range, use.user->name)};
  for (const Use &use : cyclic) {
    auto [constant, error] = cycles.lookup(getComponent(use.user));
    if (use.used == constant && use.user != constant && error->notes.empty())
      error->note(use.range, "`" + use.user->name + "` needs it here");
  }
}

/// Calls `visit` on each type parameter that occurs in `type`.
static void forEachParam(const Type *type,
                         llvm::function_ref<void(const Binder *)> visit) {
  if (const auto *param = dyn_cast<ParamType>(type))
    visit(param->binder);
  else if (type->hasBinder)
    forEachChild(type, [&](const Type *part) { forEachParam(part, visit); });
}

/// The instances have no end exactly if a parameter flows back into itself
/// through an argument that wraps it in a larger type.
static bool
reportGrowth(ArrayRef<Use> uses,
             ArrayRef<std::pair<const Binder *, const Binder *>> equated,
             Diagnostics &diagnostics) {
  auto forEachFlow = [&](auto visit) {
    for (const Use &use : uses)
      for (auto [generic, arg] : llvm::zip_equal(use.generics, use.args))
        if (arg.type)
          forEachParam(arg.type, [&](const Binder *source) {
            visit(use, source, generic, arg.type);
          });
  };

  // The copies of a generic parameter share the place of its name.
  Graph<SourceLoc> graph;
  forEachFlow([&](const Use &, const Binder *source, const Binder *target,
                  const Type *) {
    graph.addEdge(source->range.begin, target->range.begin);
  });
  for (auto [left, right] : equated) {
    graph.addEdge(left->range.begin, right->range.begin);
    graph.addEdge(right->range.begin, left->range.begin);
  }
  llvm::DenseMap<SourceLoc, unsigned> components = graph.findComponents();

  llvm::DenseSet<unsigned> reported;
  llvm::DenseSet<const Use *> blamed;
  forEachFlow([&](const Use &use, const Binder *source, const Binder *target,
                  const Type *arg) {
    unsigned component = components.at(source->range.begin);
    if (isa<ParamType>(arg) || component != components.at(target->range.begin))
      return;
    if (reported.insert(component).second && blamed.insert(&use).second)
      diagnostics
          .report(Diag::EndlessInstances, use.range, target->name,
                  toString(arg))
          .note(source->range, "this leads back to `" + source->name +
                                   "`, whose type grows each time");
  });
  return !reported.empty();
}

/// What is left of `type` in compiled code: no sets, and a choreography as a
/// plain function.
static const Type *erase(const Type *type, TypeContext &types) {
  if (const auto *choreo = dyn_cast<ChoreoType>(type))
    type = types.getFunction(choreo->params, choreo->result, false);
  if (!type->hasBinder)
    return type;
  // Only the parameter of a closure is left by now.
  if (isa<ParamType>(stripHolders(type)))
    return types.getUnit();
  return types.rebuild(
      stripHolders(type), [&](const Type *part) { return erase(part, types); },
      [](LocationSet) { return LocationSet(); });
}

/// Lists the instances that the items without type parameters lead to.
static void countInstances(Program &program, ArrayRef<Use> uses,
                           Diagnostics &diagnostics) {
  TypeContext &types = program.types;
  auto hasTypes = [](ArrayRef<const Binder *> generics) {
    return llvm::any_of(generics, std::mem_fn(&Binder::isType));
  };
  llvm::DenseSet<const Decl *> generic;
  auto addGeneric = [&](const auto &decls) {
    for (const auto *decl : decls)
      if (hasTypes(decl->generics))
        generic.insert(decl);
  };
  addGeneric(program.functions);
  addGeneric(program.choreographies);
  addGeneric(program.typeDecls);

  std::deque<Use> pending;
  llvm::DenseMap<const Decl *, SmallVector<const Use *>> usesByUser;
  for (const Use &use : uses) {
    if (!use.used || !hasTypes(use.generics))
      continue;
    if (generic.contains(use.user))
      usesByUser[use.user].push_back(&use);
    else
      pending.push_back(use);
  }

  Arena arena;
  llvm::DenseSet<std::pair<const Decl *, const Type *>> seen;
  auto isNew = [&](const Use &instance) {
    SmallVector<const Type *> key;
    for (const GenericArg &arg : instance.args) {
      if (arg.type && arg.type->size > limits::typeSize)
        return true;
      if (arg.type)
        key.push_back(erase(arg.type, types));
    }
    return seen.insert({instance.used, types.getTuple(key)}).second;
  };
  llvm::erase_if(pending, [&](const Use &use) { return !isNew(use); });

  for (; !pending.empty(); pending.pop_front()) {
    Use instance = pending.front();
    if (llvm::any_of(instance.args, [](const GenericArg &arg) {
          return arg.type && arg.type->size > limits::typeSize;
        })) {
      diagnostics.report(Diag::TypeTooLarge, instance.range, limits::typeSize);
      return;
    }
    if (seen.size() > limits::instances) {
      diagnostics.report(Diag::TooManyInstances, instance.range,
                         limits::instances);
      return;
    }
    for (const Use *use : usesByUser[instance.used]) {
      SmallVector<GenericArg> args(use->args);
      for (GenericArg &arg : args)
        if (arg.type)
          arg.type =
              types.substitute(arg.type, instance.generics, instance.args);
      // An instance inside the prelude is blamed on the program's own call.
      Use next{use->user, use->used,
               use->user->isPrelude ? instance.range : use->range,
               use->generics, args};
      if (!isNew(next))
        continue;
      next.args = arena.copy(args);
      pending.push_back(next);
    }
  }
}

void sema::checkInstances(
    Program &program, ArrayRef<Use> uses,
    ArrayRef<std::pair<const Binder *, const Binder *>> equated,
    Diagnostics &diagnostics) {
  if (!reportGrowth(uses, equated, diagnostics))
    countInstances(program, uses, diagnostics);
}
