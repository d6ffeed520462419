// The passes of the lam dialect, in the order in which they run.

include "mlir/Pass/PassBase.td"

def OutlineLambdas : Pass<"lam-outline-lambdas", "::mlir::ModuleOp"> {
  let summary = "Turn each lambda into a function and a `lam.closure`";
  let description = [{
    The captured values become the function's first parameters. Constants are
    copied instead, and a recursive lambda calls its function directly.
  }];
}

def Monomorphize : Pass<"lam-monomorphize", "::mlir::ModuleOp"> {
  let summary = "Copy generic functions for the types that they are used at";
  let description = [{
    Starts from the public functions and the globals, and erases every function
    that it does not reach. Generic closures become bundles of their instances,
    structural ops become calls of generated functions, and generic arithmetic
    becomes upstream's.
  }];
  let dependentDialects = ["::mlir::arith::ArithDialect",
                           "::mlir::cf::ControlFlowDialect",
                           "::mlir::math::MathDialect",
                           "::mlir::scf::SCFDialect"];
}

def SpecializeClosures : Pass<"lam-specialize-closures", "::mlir::ModuleOp"> {
  let summary = "Copy higher-order functions for the closures that they get";
  let description = [{
    The copy takes the closure's captures and calls its function directly, so
    `map(xs, |x| x + n)` allocates no closure and becomes a plain loop. A
    closure that captures a known closure, such as the body of a thread, is
    copied in the same way.
  }];
}

def AssignSites : Pass<"lam-assign-sites", "::mlir::ModuleOp"> {
  let summary = "Give each op that can fail the place that it reports";
  let description = [{
    A `lam.prelude` function that can fail gets the place of the program's own
    call as a parameter, which a closure of it captures.
  }];
}

def LowerControlFlow : Pass<"lam-lower-control-flow", "::mlir::ModuleOp"> {
  let summary = "Convert `scf` to `cf`, and end a block at a panic";
  let dependentDialects = ["::mlir::cf::ControlFlowDialect",
                           "::mlir::ub::UBDialect"];
}

def ResolveHints : Pass<"lam-resolve-hints", "::mlir::ModuleOp"> {
  let summary = "Answer the hints that the code itself settles";
  let description = [{
    Decides the questions about closures, and drops the branches that they rule
    out. The suffix of a `lam.array.absorb` is built behind the array, if all
    the code that builds it can be inlined.
  }];
  let dependentDialects = ["::mlir::cf::ControlFlowDialect"];
}

def InlineLeaves : Pass<"lam-inline-leaves", "::mlir::ModuleOp"> {
  let summary = "Inline small functions that are not recursive, and constants";
  let description = [{
    LLVM inlines too, but only after the reference counts are in place. A global
    whose initialiser folds to a scalar or a string is replaced by that value.
  }];
  let dependentDialects = ["::mlir::cf::ControlFlowDialect"];
}

def TakeElements : Pass<"lam-take-elements", "::mlir::ModuleOp"> {
  let summary = "Move an element out early if it is about to be replaced";
  let description = [{
    In `rows[i] = push(rows[i], x)`, the read becomes a `lam.array.take`. The
    array then no longer refers to the row, which can grow in place. That also
    works across branches and for fields. A struct that is rebuilt has all its
    fields read at once, and a slice `drops` an element that was cut off. A call
    that `lam.overwrites` is made early too, with `lam.absent` for the value.
  }];
}

def Flatten : Pass<"lam-flatten", "::mlir::ModuleOp"> {
  let summary = "Split values into scalars and references";
  let description = [{
    Replaces the ops on values with ops on cells and buffers. Each part of an
    unboxed value then has its own lifetime. An op of another dialect keeps its
    types, through `lam.pack` and `lam.unpack`.
  }];
  let dependentDialects = ["::lamfork::lam::LamDialect",
                           "::mlir::cf::ControlFlowDialect"];
}

def FormTailCalls : Pass<"lam-form-tail-calls", "::mlir::ModuleOp"> {
  let summary = "Make cycles of tail calls take no stack";
  let description = [{
    A function's tail calls of itself become a loop. Other calls on a cycle of
    tail calls move next to a return and are marked `lam.tail`. The rest can
    only add a bounded number of frames, and stay plain calls.
  }];
  let dependentDialects = ["::lamfork::lam::LamDialect",
                           "::mlir::cf::ControlFlowDialect"];
}

def CountReferences : Pass<"lam-count-references", "::mlir::ModuleOp"> {
  let summary = "Insert `lam.retain` and `lam.release`";
  let description = [{
    A function borrows the parameters that it only reads. A reference that was
    loaded from an object is not counted for as long as that object is live.
    A closure is lent to every call but its last. A split whose sides are only
    read becomes two views. Everything else is released after its last use, or moved into it.
  }];
  let dependentDialects = ["::mlir::cf::ControlFlowDialect"];
}

def ProveUnique : Pass<"lam-prove-unique", "::mlir::ModuleOp"> {
  let summary = "Tell updates when their object is known to be unique";
  let description = [{
    An object that is new or was just updated stays unique until it is retained.
    That fact follows it through block arguments as an `i1`, so a loop reads the
    count at most once.
  }];
}
