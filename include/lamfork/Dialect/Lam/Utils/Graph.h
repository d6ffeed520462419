// The cycles of a directed graph.

#ifndef LAMFORK_DIALECT_LAM_UTILS_GRAPH_H
#define LAMFORK_DIALECT_LAM_UTILS_GRAPH_H

#include "llvm/ADT/SmallVector.h"

#include <vector>

namespace lamfork::lam {

/// The nodes of a graph, numbered from 0, each with its successors.
using Graph = std::vector<llvm::SmallVector<unsigned, 2>>;

/// The strongly connected component of each node. An edge lies on a cycle if
/// its ends have the same one; otherwise it leads to a smaller number.
std::vector<unsigned> findComponents(const Graph &graph);

} // namespace lamfork::lam

#endif // LAMFORK_DIALECT_LAM_UTILS_GRAPH_H
