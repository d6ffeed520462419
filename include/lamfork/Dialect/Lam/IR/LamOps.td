// The ops of the lam dialect that work on whole values.

#ifndef LAMFORK_DIALECT_LAM_IR_LAMOPS_TD
#define LAMFORK_DIALECT_LAM_IR_LAMOPS_TD

include "lamfork/Dialect/Lam/IR/LamInterfaces.td"
include "lamfork/Dialect/Lam/IR/LamTypes.td"
include "mlir/IR/EnumAttr.td"
include "mlir/IR/SymbolInterfaces.td"
include "mlir/Interfaces/CallInterfaces.td"
include "mlir/Interfaces/ControlFlowInterfaces.td"
include "mlir/Interfaces/InferTypeOpInterface.td"
include "mlir/Interfaces/SideEffectInterfaces.td"

defvar Lam_SymbolUser = DeclareOpInterfaceMethods<SymbolUserOpInterface>;
defvar Lam_InModule = HasParent<"::mlir::ModuleOp">;

// An op with a last, optional `site` operand, which its builders leave out.
class Lam_FallibleOp<string mnemonic, list<Trait> traits = []>
    : Lam_Op<mnemonic, traits # [Lam_FallibleOpInterface]> {
  dag siteArgument = (ins Optional<Lam_SiteType>:$site);
  string siteFormat = " (`at` $site^)? attr-dict ";
}

include "lamfork/Dialect/Lam/IR/LamArrayOps.td"
include "lamfork/Dialect/Lam/IR/LamDataOps.td"
include "lamfork/Dialect/Lam/IR/LamFunctionOps.td"
include "lamfork/Dialect/Lam/IR/LamHintOps.td"
include "lamfork/Dialect/Lam/IR/LamLocationOps.td"
include "lamfork/Dialect/Lam/IR/LamNumberOps.td"
include "lamfork/Dialect/Lam/IR/LamProgramOps.td"
include "lamfork/Dialect/Lam/IR/LamStructuralOps.td"

#endif // LAMFORK_DIALECT_LAM_IR_LAMOPS_TD
