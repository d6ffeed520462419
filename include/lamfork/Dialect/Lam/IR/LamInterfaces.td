// The op interfaces of the lam dialect.

#ifndef LAMFORK_DIALECT_LAM_IR_LAMINTERFACES_TD
#define LAMFORK_DIALECT_LAM_IR_LAMINTERFACES_TD

include "mlir/IR/OpBase.td"

def Lam_FallibleOpInterface : OpInterface<"FallibleOpInterface"> {
  let cppNamespace = "::lamfork::lam";
  let description = [{
    An op that can end the program with a run-time error. The error names the
    op's optional `site` operand, which `--lam-assign-sites` fills in, or else
    the op's own location.
  }];
  let methods = [
    InterfaceMethod<"The optional site operand.",
                    "::mlir::MutableOperandRange", "getSiteMutable">,
    InterfaceMethod<"Whether this particular op can fail.", "bool", "canFail",
                    (ins), "", "return true;">
  ];
}

#endif // LAMFORK_DIALECT_LAM_IR_LAMINTERFACES_TD
