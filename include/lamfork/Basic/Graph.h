// The cycles of a directed graph, and what its nodes lead to.

#ifndef LAMFORK_BASIC_GRAPH_H
#define LAMFORK_BASIC_GRAPH_H

#include "lamfork/Basic/LLVM.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"

#include <vector>

namespace lamfork {

namespace detail {
/// Graph::findComponents, on the successors of nodes that are numbered from 0.
std::vector<unsigned> findComponents(ArrayRef<SmallVector<unsigned, 2>> graph);
} // namespace detail

/// Results depend on the order in which nodes and edges are added, and not on
/// their values.
template <typename Node>
class Graph {
public:
  void addNode(Node node) { getNumber(node); }
  void addEdge(Node from, Node to) {
    unsigned target = getNumber(to);
    unsigned source = getNumber(from);
    successors[source].push_back(target);
  }

  /// The strongly connected component of each node. An edge lies on a cycle if
  /// its ends have the same one; otherwise it leads to a smaller number.
  llvm::DenseMap<Node, unsigned> findComponents() const {
    std::vector<unsigned> components = detail::findComponents(successors);
    llvm::DenseMap<Node, unsigned> found;
    for (auto [node, component] : llvm::zip_equal(nodes, components))
      found[node] = component;
    return found;
  }

  /// The nodes that lead back to themselves.
  llvm::DenseSet<Node> findCyclic() const {
    std::vector<unsigned> components = detail::findComponents(successors);
    llvm::DenseSet<Node> found;
    for (auto [from, targets] : llvm::enumerate(successors))
      for (unsigned to : targets)
        if (components[from] == components[to])
          found.insert(nodes[from]);
    return found;
  }

  /// The `starts` and all that they lead to. The `barred` nodes are neither
  /// among them nor passed through.
  llvm::DenseSet<Node>
  findReachable(ArrayRef<Node> starts,
                const llvm::DenseSet<Node> &barred = {}) const {
    llvm::DenseSet<Node> found;
    SmallVector<Node> pending(starts);
    while (!pending.empty()) {
      Node node = pending.pop_back_val();
      if (barred.contains(node) || !found.insert(node).second ||
          !numbers.contains(node))
        continue;
      for (unsigned next : successors[numbers.at(node)])
        pending.push_back(nodes[next]);
    }
    return found;
  }

private:
  unsigned getNumber(Node node) {
    auto [entry, isNew] = numbers.try_emplace(node, nodes.size());
    if (isNew) {
      nodes.push_back(node);
      successors.emplace_back();
    }
    return entry->second;
  }

  std::vector<Node> nodes;
  llvm::DenseMap<Node, unsigned> numbers;
  std::vector<SmallVector<unsigned, 2>> successors;
};

} // namespace lamfork

#endif // LAMFORK_BASIC_GRAPH_H
