// The cycles of a directed graph.

#include "lamfork/Basic/Graph.h"

#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;

namespace {
struct GraphNode {
  SmallVector<GraphNode *, 2> successors;
};
} // namespace

template <>
struct llvm::GraphTraits<GraphNode *> {
  using NodeRef = GraphNode *;
  using ChildIteratorType = GraphNode **;
  static NodeRef getEntryNode(NodeRef node) { return node; }
  // NOLINTBEGIN(readability-identifier-naming): LLVM's names.
  static GraphNode **child_begin(NodeRef node) {
    return node->successors.begin();
  }
  static GraphNode **child_end(NodeRef node) { return node->successors.end(); }
  // NOLINTEND(readability-identifier-naming)
};

std::vector<unsigned>
detail::findComponents(ArrayRef<SmallVector<unsigned, 2>> graph) {
  // The last node is a root that leads to all others.
  std::vector<GraphNode> nodes(graph.size() + 1);
  for (auto [node, successors] : llvm::zip(nodes, graph)) {
    nodes.back().successors.push_back(&node);
    for (unsigned successor : successors)
      node.successors.push_back(&nodes[successor]);
  }
  std::vector<unsigned> components(nodes.size());
  unsigned number = 0;
  for (auto it = llvm::scc_begin(&nodes.back()); !it.isAtEnd(); ++it, ++number)
    for (GraphNode *node : *it)
      components[node - nodes.data()] = number;
  components.pop_back();
  return components;
}
