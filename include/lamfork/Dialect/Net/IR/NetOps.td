// The `net` dialect and its ops.

#ifndef LAMFORK_DIALECT_NET_IR_NETOPS_TD
#define LAMFORK_DIALECT_NET_IR_NETOPS_TD

include "lamfork/Dialect/Lam/IR/LamTypes.td"
include "mlir/IR/OpAsmInterface.td"
include "mlir/IR/OpBase.td"
include "mlir/Interfaces/ControlFlowInterfaces.td"
include "mlir/Interfaces/InferTypeOpInterface.td"
include "mlir/Interfaces/SideEffectInterfaces.td"

def Net_Dialect : Dialect {
  let name = "net";
  let cppNamespace = "::lamfork::net";
  let summary = "One location's part of a choreography";
  let description = [{
    What a location does to talk to others, and to start threads. There are no
    located types here: names are plain values of type `!lam.loc`, and everything
    else is `func`, `scf` and `lam`.

    Messages from one location to another arrive in order, and every receive names
    its sender. A send may wait while the receiver is far behind.
  }];
  let dependentDialects = ["::lamfork::lam::LamDialect"];
}

class Net_Op<string mnemonic, list<Trait> traits = []> : Op<Net_Dialect, mnemonic, traits>;

/// Messages and forks keep their order, and are never dropped.
defvar Net_Communicates = MemoryEffects<[MemRead, MemWrite]>;
defvar Net_NameOrSet = AnyTypeOf<[Lam_LocType, Lam_LocSetType]>;

def Net_Task : Type<CPred<"$_self == ::lamfork::net::getTaskType($_self.getContext())">,
                    "closure that takes and gives nothing", "::lamfork::lam::FnType">,
               BuildableType<"::lamfork::net::getTaskType($_builder.getContext())">;

//===----------------------------------------------------------------------===//
// Identity
//===----------------------------------------------------------------------===//

// These two read memory, so that nothing moves them into or out of a thread.

def Net_SelfOp : Net_Op<"self", [MemoryEffects<[MemRead]>]> {
  let summary = "the running location's name";
  let description = [{
    ```mlir
    %me = net.self
    ```
  }];
  let results = (outs Lam_LocType:$name);
  let assemblyFormat = "attr-dict";
}

def Net_AmIOp : Net_Op<"am_i", [MemoryEffects<[MemRead]>]> {
  let summary = "whether the running location has a name, or is in a set";
  let description = [{
    ```mlir
    %picked = net.am_i %worker : !lam.loc
    ```
  }];
  let arguments = (ins Net_NameOrSet:$who);
  let results = (outs I1:$result);
  let assemblyFormat = "$who attr-dict `:` type($who)";
}

//===----------------------------------------------------------------------===//
// Messages
//===----------------------------------------------------------------------===//

def Net_SendOp : Net_Op<"send", [Net_Communicates]> {
  let summary = "sends a value";
  let description = [{
    Delivers the value once to each location that the recipients denote, except to
    the running one.

    ```mlir
    net.send %x : i64 to %a, %group : !lam.loc, !lam.locset
    ```
  }];
  let arguments = (ins AnyType:$value, Variadic<Net_NameOrSet>:$recipients);
  let assemblyFormat = "$value `:` type($value) `to` $recipients attr-dict `:` type($recipients)";
  let hasVerifier = 1;
}

def Net_RecvOp : Net_Op<"recv", [Net_Communicates]> {
  let summary = "waits for the next message from a location";
  let description = [{
    ```mlir
    %x = net.recv from %a : i64
    ```
  }];
  let arguments = (ins Lam_LocType:$sender);
  let results = (outs AnyType:$value);
  let assemblyFormat = "`from` $sender attr-dict `:` type($value)";
}

def Net_ChooseOp : Net_Op<"choose", [Net_Communicates]> {
  let summary = "sends a label";
  let description = [{
    The label travels as the value of a `net.send` does.

    ```mlir
    net.choose "Accept" to %b : !lam.loc
    ```
  }];
  let arguments = (ins StrAttr:$label, Variadic<Net_NameOrSet>:$recipients);
  let assemblyFormat = "$label `to` $recipients attr-dict `:` type($recipients)";
  let hasVerifier = 1;
}

def Net_AllowOp : Net_Op<"allow", [
    SingleBlockImplicitTerminator<"YieldOp">, NoRegionArguments,
    DeclareOpInterfaceMethods<RegionBranchOpInterface>]> {
  let summary = "waits for a label and runs its arm";
  let description = [{
    A label that has no arm takes the last.

    ```mlir
    %price = net.allow from %a -> i64
    case "Accept" {
      net.yield %offer : i64
    }
    case "Refuse" {
      net.yield %zero : i64
    }
    ```
  }];
  let arguments = (ins Lam_LocType:$sender, StrArrayAttr:$labels);
  let results = (outs Variadic<AnyType>:$results);
  let regions = (region VariadicRegion<SizedRegion<1>>:$arms);
  let assemblyFormat = [{
    `from` $sender (`->` type($results)^)? attr-dict-with-keyword `` custom<Cases>($labels, $arms)
  }];
  let hasVerifier = 1;
}

//===----------------------------------------------------------------------===//
// Threads
//===----------------------------------------------------------------------===//

def Net_ForkOp : Net_Op<"fork", [SingleBlock]> {
  let summary = "starts a thread and gives its name";
  let description = [{
    The thread runs the region, whose argument is its own name, with a copy of each
    value that the region uses. A `pinned` thread stays in its parent's process,
    and those with the attribute `pooled` are dealt out to the processes.

    ```mlir
    %w = net.fork {
    ^bb0(%me: !lam.loc):
      net.send %x : i64 to %parent : !lam.loc
      net.exit
    }
    ```
  }];
  let arguments = (ins UnitAttr:$pinned, UnitAttr:$pooled);
  let results = (outs Lam_LocType:$thread);
  let regions = (region SizedRegion<1>:$task);
  let assemblyFormat = "(`pinned` $pinned^)? $task attr-dict-with-keyword";
  let hasVerifier = 1;
}

def Net_ExitOp : Net_Op<"exit", [ParentOneOf<["ForkOp", "ForkGroupOp"]>, Terminator]> {
  let summary = "ends a thread";
  let description = [{
    The messages that it sent can still be read.

    ```mlir
    net.exit
    ```
  }];
  let assemblyFormat = "attr-dict";
}

def Net_ShouldForkOp : Net_Op<"should_fork", [Net_Communicates]> {
  let summary = "whether a fork that could be fused should start a real thread";
  let description = [{
    Either answer is correct. The runtime says yes when a worker could use the
    thread.

    ```mlir
    %real = net.should_fork
    ```
  }];
  let results = (outs I1:$result);
  let assemblyFormat = "attr-dict";
}

def Net_SpawnOp : Net_Op<"spawn", [Net_Communicates]> {
  let summary = "starts a thread that calls a closure";
  let description = [{
    What `net.fork` is lowered to. The thread ends when the closure returns.

    ```mlir
    %w = net.spawn %task
    ```
  }];
  let arguments = (ins Net_Task:$task, UnitAttr:$pinned, UnitAttr:$pooled);
  let results = (outs Lam_LocType:$thread);
  let assemblyFormat = "(`pinned` $pinned^)? $task attr-dict";
}

//===----------------------------------------------------------------------===//
// Local code
//===----------------------------------------------------------------------===//

def Net_ComputeOp : Net_Op<"compute", [
    IsolatedFromAbove, DeclareOpInterfaceMethods<MemoryEffectsOpInterface>,
    DeclareOpInterfaceMethods<RegionBranchOpInterface, ["getEntrySuccessorOperands"]>]> {
  let summary = "one local computation of the source";
  let description = [{
    It keeps a `chor.local` in one piece, which is the unit that the merge compares
    and that `lamfork project` shows. `io` and `derived` are as there, and `each`
    keeps a member's own computation from merging with a shared one.

    ```mlir
    %1 = net.compute (%x = %0 : i64) -> i64 {
      %y = arith.addi %x, %x : i64
      net.yield %y : i64
    }
    ```
  }];
  let arguments = (ins Variadic<AnyType>:$inputs, UnitAttr:$io, UnitAttr:$derived,
                       UnitAttr:$each);
  let results = (outs AnyType:$result);
  let regions = (region MinSizedRegion<1>:$region);
  let assemblyFormat = [{
    oilist(`io` $io | `derived` $derived | `each` $each)
    custom<Computation>($inputs, type($inputs), type($result), $region) attr-dict-with-keyword
  }];
  let hasVerifier = 1;
  let hasRegionVerifier = 1;
}

def Net_YieldOp : Net_Op<"yield", [ParentOneOf<["AllowOp", "ComputeOp"]>, Pure, ReturnLike, Terminator]> {
  let summary = "ends an arm or a computation";
  let description = [{
    ```mlir
    net.yield %y : i64
    ```
  }];
  let arguments = (ins Variadic<AnyType>:$values);
  let builders = [OpBuilder<(ins), "build($_builder, $_state, ::mlir::ValueRange());">];
  let assemblyFormat = "attr-dict ($values^ `:` type($values))?";
  let hasVerifier = 1;
}

include "lamfork/Dialect/Net/IR/NetGroupOps.td"

#endif // LAMFORK_DIALECT_NET_IR_NETOPS_TD
