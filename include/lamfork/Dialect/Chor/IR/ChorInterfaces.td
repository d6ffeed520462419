// What the analyses and the projection ask of every op of a choreography.

#ifndef LAMFORK_DIALECT_CHOR_IR_CHORINTERFACES_TD
#define LAMFORK_DIALECT_CHOR_IR_CHORINTERFACES_TD

include "mlir/IR/OpBase.td"

def Chor_BodyOpInterface : OpInterface<"BodyOpInterface"> {
  let cppNamespace = "::lamfork::chor";
  let description = [{
    An op in the body of a choreography. Each answer is about the op itself, not
    about the choreographic ops that it contains or calls. Each default is the
    safe one: an op that overrides nothing is never moved, and keeps the threads
    around it from being fused.
  }];
  let methods = [
    InterfaceMethod<[{
        Calls `visit` on each location and set variable in the op's attributes,
        other than one that it binds. By default any string may be one.
      }], "void", "forEachNameInAttributes",
      (ins "::lamfork::chor::NameVisitor":$visit), "",
      "::lamfork::chor::detail::forEachPossibleName($_op, visit);">,
    InterfaceMethod<[{
        Whether somebody computes, sends, receives, forks or calls. An op that is
        no step only makes values, names or control flow.
      }], "bool", "isStep", (ins), "", "return true;">,
    InterfaceMethod<"Those who take part in the step.",
      "::lamfork::chor::SetAttr", "getActors",
      (ins "::mlir::SymbolTableCollection &":$symbols), "",
      "return ::lamfork::chor::SetAttr::everyone($_op.getContext());">,
    InterfaceMethod<"Whether an actor may do io.", "bool", "mayDoIo", (ins), "",
      "return $_op.isStep();">,
    InterfaceMethod<[{
        Whether a program could tell, other than by who talks to whom, that an
        actor is fused with its parent.
      }], "bool", "hindersFusion", (ins), "", "return $_op.mayDoIo();">,
  ];
}

#endif // LAMFORK_DIALECT_CHOR_IR_CHORINTERFACES_TD
