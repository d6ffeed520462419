// Memory for the nodes of a tree, which are all freed together.

#ifndef LAMFORK_BASIC_ARENA_H
#define LAMFORK_BASIC_ARENA_H

#include "lamfork/Basic/LLVM.h"
#include "llvm/Support/Allocator.h"

#include <type_traits>

namespace lamfork {

class Arena {
public:
  template <typename T, typename... Args>
  T *make(Args &&...args) {
    static_assert(std::is_trivially_destructible_v<T>, "never destroyed");
    return new (allocator.Allocate<T>()) T(std::forward<Args>(args)...);
  }

  template <typename T>
  llvm::MutableArrayRef<T> copy(ArrayRef<T> elements) {
    return elements.empty() ? llvm::MutableArrayRef<T>()
                            : elements.copy(allocator);
  }
  template <typename T>
  llvm::MutableArrayRef<T> copy(const SmallVectorImpl<T> &elements) {
    return copy(ArrayRef<T>(elements));
  }
  StringRef copy(StringRef text) { return text.copy(allocator); }

private:
  llvm::BumpPtrAllocator allocator;
};

/// The base of the node class whose tag is `Tag`, for `isa` and `dyn_cast`.
template <typename Base, typename Base::Kind Tag>
struct NodeOf : Base {
  NodeOf() { this->kind = Tag; }
  static bool classof(const Base *node) { return node->kind == Tag; }
};

} // namespace lamfork

#endif // LAMFORK_BASIC_ARENA_H
