// Carries expected types down the tree, and settles the types in it.

#ifndef LAMFORK_LIB_SEMA_CHECK_INFERENCE_H
#define LAMFORK_LIB_SEMA_CHECK_INFERENCE_H

#include "Check/Context.h"

namespace lamfork::sema {

/// `type`, or the error type if it is beyond the limit on size.
const Type *limitSize(Context &ctx, const Type *type, SourceRange range);

/// Stores `type` in a place of the typed tree, to be settled with its item.
void setType(Context &ctx, const Type *&slot, const Type *type,
             SourceRange range);

/// Keeps the generic arguments of a use, for the tree and the whole program.
const Use &recordUse(Context &ctx, const Decl *used, SourceRange range,
                     ArrayRef<const Binder *> generics = {},
                     ArrayRef<GenericArg> args = {});

/// The type of a variable with the value at `range`, in which the unknowns
/// from `firstUnknown` on must be solved.
const Type *fixType(Context &ctx, const Type *type, unsigned firstUnknown,
                    size_t errorsBefore, syntax::Name name, SourceRange range);

/// The type of an operand that is taken apart, which must be known by now.
const Type *requireKnown(Context &ctx, const Type *type, SourceRange range);

/// What is expected of each of the `size` elements of a tuple.
SmallVector<Expectation> expectElements(Context &ctx, Expectation expected,
                                        size_t size);

/// Adds the type of one more branch or element to `joined`, which starts
/// null.
void joinInto(Context &ctx, const Type *&joined, const Type *type,
              SourceRange range);

/// Solves or reports every type of the current item that is still unknown.
void settleItem(Context &ctx);

/// A node of the typed tree.
template <typename Node>
Node *make(Context &ctx, SourceRange range, const Type *type) {
  Node *node = ctx.program.arena.make<Node>();
  node->range = range;
  setType(ctx, node->type, type, range);
  return node;
}

/// The expected type, if it is of class T.
template <typename T>
const T *getExpected(Context &ctx, Expectation expected) {
  return expected.type ? dyn_cast<T>(ctx.unifier.resolve(expected.type))
                       : nullptr;
}

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_INFERENCE_H
