// Calls the overload that handles an op of a choreography's body.

#ifndef LAMFORK_DIALECT_CHOR_IR_DISPATCH_H
#define LAMFORK_DIALECT_CHOR_IR_DISPATCH_H

#include "lamfork/Dialect/Chor/IR/ChorOps.h"

namespace lamfork::chor {
namespace detail {

template <typename Result, typename... Ops, typename Handler>
std::optional<Result> dispatchAmong(mlir::Operation *op, Handler handle) {
  std::optional<Result> result;
  auto tryAs = [&]<typename Op>(Op known) {
    if constexpr (Op::template hasTrait<BodyOpInterface::Trait>())
      if (known)
        result.emplace(handle(known));
    return result.has_value();
  };
  (tryAs(llvm::dyn_cast<Ops>(op)) || ...);
  return result;
}

} // namespace detail

/// Gives `handle(op)`, with `op` as its own class, or nothing if it is no body
/// op of this dialect. The classes come from ODS, so a handler that forgets one
/// does not compile.
template <typename Result, typename Handler>
std::optional<Result> dispatch(mlir::Operation *op, Handler handle) {
  return detail::dispatchAmong<Result,
#define GET_OP_LIST
#include "lamfork/Dialect/Chor/IR/ChorOps.cpp.inc"
                               >(op, handle);
}

} // namespace lamfork::chor

#endif // LAMFORK_DIALECT_CHOR_IR_DISPATCH_H
