// The ops that move a value at each member of a set. Part of ChorOps.td.

/// Its sets are those of its types. They are finite, may overlap or be empty,
/// and are known to all of their members. Positions follow the order of names.
class Chor_CollectiveOp<string mnemonic>
    : Chor_BodyOp<mnemonic, [Chor_Communicates], ["getActors", "mayDoIo", "hindersFusion"]> {
  let assemblyFormat = "` ` `(` operands `)` attr-dict `:` functional-type(operands, results)";
  let hasVerifier = 1;
  let extraClassDefinition = [{
    SetAttr $cppClass::getActors(::mlir::SymbolTableCollection &) { return getAllOwners(*this); }
    bool $cppClass::mayDoIo() { return false; }
    bool $cppClass::hindersFusion() { return true; }
  }];
}

def Chor_RanksOp : Chor_CollectiveOp<"ranks"> {
  let summary = "each member's position";
  let description = [{
    ```mlir
    %0 = chor.ranks () : () -> !chor.at<i64, each {S}>
    ```
  }];
  let results = (outs Chor_EachType:$result);
}

def Chor_GatherOp : Chor_CollectiveOp<"gather"> {
  let summary = "gives a set the array of the members' values";
  let description = [{
    ```mlir
    %1 = chor.gather (%0) : (!chor.at<i64, each {S}>) -> !chor.at<!lam.array<i64>, {A}>
    ```
  }];
  let arguments = (ins Chor_AtType:$value);
  let results = (outs Chor_SharedType:$result);
}

def Chor_ScatterOp : Chor_CollectiveOp<"scatter"> {
  let summary = "gives each member one element of a location's array";
  let description = [{
    It fails unless there is one element for each member.

    ```mlir
    %1 = chor.scatter (%0) : (!chor.at<!lam.array<i64>, {A}>) -> !chor.at<i64, each {S}>
    ```
  }];
  let arguments = (ins Chor_SharedType:$array);
  let results = (outs Chor_EachType:$result);
}

def Chor_ExchangeOp : Chor_CollectiveOp<"exchange"> {
  let summary = "sends from each member of one set to each of another";
  let description = [{
    Element `j` of sender `i` becomes element `i` of receiver `j`. It fails unless
    a sender has one element for each receiver.

    ```mlir
    %1 = chor.exchange (%0) : (!chor.at<!lam.array<i64>, each {S}>) -> !chor.at<!lam.array<i64>, each {A, B}>
    ```
  }];
  let arguments = (ins Chor_AtType:$array);
  let results = (outs Chor_EachType:$result);
}

def Chor_ShiftOp : Chor_CollectiveOp<"shift"> {
  let summary = "gives each member the value from some places before it";
  let description = [{
    The second result says whether there is such a place. If not, the first is
    absent.

    ```mlir
    %2:2 = chor.shift (%0, %1) : (!chor.at<f64, each {S}>, !chor.at<i64, {S}>)
        -> (!chor.at<f64, each {S}>, !chor.at<i1, each {S}>)
    ```
  }];
  let arguments = (ins Chor_AtType:$value, Chor_Located<I64>:$distance);
  let results = (outs Chor_EachType:$result, Chor_EachType:$found);
}

def Chor_RotateOp : Chor_CollectiveOp<"rotate"> {
  let summary = "shifts round the ring";
  let description = [{
    ```mlir
    %2 = chor.rotate (%0, %1) : (!chor.at<f64, each {S}>, !chor.at<i64, {S}>) -> !chor.at<f64, each {S}>
    ```
  }];
  let arguments = (ins Chor_AtType:$value, Chor_Located<I64>:$distance);
  let results = (outs Chor_EachType:$result);
}

def Chor_AllReduceOp : Chor_CollectiveOp<"all_reduce"> {
  let summary = "combines the members' values into one that they share";
  let description = [{
    The values of each half of the members are combined first, and the first half
    is never the larger. The function does no io.

    ```mlir
    %2 = chor.all_reduce (%0, %1)
        : (!chor.at<i64, each {S}>, !chor.at<!lam.fn<(i64, i64) -> i64>, {S}>) -> !chor.at<i64, {S}>
    ```
  }];
  let arguments = (ins Chor_AtType:$value, Chor_SharedType:$combine);
  let results = (outs Chor_SharedType:$result);
}

def Chor_SetAtOp : Chor_CollectiveOp<"set_at"> {
  let summary = "replaces the value of one location, if it is a member";
  let description = [{
    ```mlir
    %2 = chor.set_at (%0, %1) : (!chor.at<i64, each {S}>, !chor.at<i64, {A}>) -> !chor.at<i64, each {S}>
    ```
  }];
  let arguments = (ins Chor_AtType:$value, Chor_SharedType:$replacement);
  let results = (outs Chor_EachType:$result);
}
