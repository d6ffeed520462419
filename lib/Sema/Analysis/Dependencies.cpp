// Finds cycles among constants, and among type parameters that grow.

#include "Analysis/Dependencies.h"

#include "lamfork/Basic/Limits.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/STLExtras.h"

#include <deque>

using namespace lamfork;
using namespace lamfork::sema;

namespace {

struct Node {
  std::vector<Node *> successors;
  unsigned component = 0;
};

/// A directed graph on declarations, each known by the place of its name. The
/// copies of a generic parameter share theirs.
class Graph {
public:
  void addEdge(SourceRange from, SourceRange to) {
    Node *target = &getNode(to);
    getNode(from).successors.push_back(target);
  }
  /// Numbers the strongly connected components, successors first.
  void findComponents();
  unsigned getComponent(SourceRange name) { return getNode(name).component; }

private:
  Node &getNode(SourceRange name) {
    Node *&node = byPlace[name.begin];
    if (!node)
      node = &nodes.emplace_back();
    return *node;
  }

  std::deque<Node> nodes;
  llvm::DenseMap<SourceLoc, Node *> byPlace;
};

} // namespace

template <>
struct llvm::GraphTraits<Node *> {
  using NodeRef = Node *;
  using ChildIteratorType = std::vector<Node *>::iterator;

  static Node *getEntryNode(Node *root) { return root; }
  // NOLINTBEGIN(readability-identifier-naming): LLVM chose these names.
  static auto child_begin(Node *node) { return node->successors.begin(); }
  static auto child_end(Node *node) { return node->successors.end(); }
  // NOLINTEND(readability-identifier-naming)
};

void Graph::findComponents() {
  Node root;
  for (Node &node : nodes)
    root.successors.push_back(&node);
  unsigned count = 0;
  for (auto it = llvm::scc_begin(&root); !it.isAtEnd(); ++it) {
    ++count;
    for (Node *node : *it)
      node->component = count;
  }
}

void sema::orderConstants(Program &program, ArrayRef<Use> uses,
                          Diagnostics &diagnostics) {
  Graph graph;
  // The order of the source decides where nothing else does.
  for (const Decl *constant : program.constants)
    graph.addEdge(constant->range, constant->range);
  for (const Use &use : uses)
    if (use.used)
      graph.addEdge(use.user->range, use.used->range);
  graph.findComponents();
  auto getComponent = [&](const Decl *decl) {
    return graph.getComponent(decl->range);
  };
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

  Graph graph;
  forEachFlow(
      [&](const Use &, const Binder *source, const Binder *target,
          const Type *) { graph.addEdge(source->range, target->range); });
  for (auto [left, right] : equated) {
    graph.addEdge(left->range, right->range);
    graph.addEdge(right->range, left->range);
  }
  graph.findComponents();

  llvm::DenseSet<unsigned> reported;
  llvm::DenseSet<const Use *> blamed;
  forEachFlow([&](const Use &use, const Binder *source, const Binder *target,
                  const Type *arg) {
    unsigned component = graph.getComponent(source->range);
    if (isa<ParamType>(arg) || component != graph.getComponent(target->range))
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
