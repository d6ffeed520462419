// Groups of threads, and what the members of sets do together. Part of NetOps.td.

def Net_ForkGroupOp : Net_Op<"fork_group", [SingleBlock]> {
  let summary = "starts some threads and gives their set";
  let description = [{
    Like `net.fork`, for `max(count, 0)` threads. The region's arguments are the
    thread's own name and the set. Unless they are `pinned`, the threads are spread
    over the processes in blocks of neighbours.

    ```mlir
    %group = net.fork_group %n {
    ^bb0(%me: !lam.loc, %members: !lam.locset):
      net.exit
    }
    ```
  }];
  let arguments = (ins I64:$count, UnitAttr:$pinned);
  let results = (outs Lam_LocSetType:$members);
  let regions = (region SizedRegion<1>:$task);
  let assemblyFormat = "(`pinned` $pinned^)? $count $task attr-dict-with-keyword";
  let hasVerifier = 1;
}

def Net_SpawnGroupOp : Net_Op<"spawn_group", [Net_Communicates, AllTypesMatch<["names", "started"]>]> {
  let summary = "starts reserved threads, each of which calls a closure";
  let description = [{
    What `net.fork_group` is lowered to, once `lamfork_reserve_group` has filled an
    array with names. The array is given back.

    ```mlir
    %started = net.spawn_group %task as %names : !lam.array<!lam.loc>
    ```
  }];
  let arguments = (ins Net_Task:$task, AnyType:$names);
  let results = (outs AnyType:$started);
  let assemblyFormat = "$task `as` $names attr-dict `:` type($names)";
  let hasVerifier = 1;
}

def Net_PositionOp : Net_Op<"position", [MemoryEffects<[MemRead]>]> {
  let summary = "the running location's position in a set, or -1";
  let description = [{
    ```mlir
    %rank = net.position in %group
    ```
  }];
  let arguments = (ins Lam_LocSetType:$members);
  let results = (outs I64:$result);
  let assemblyFormat = "`in` $members attr-dict";
}

/// Every location that it names runs it, with the same sets. An operand or a
/// result that is for others is absent. It means what its namesake in `chor` does.
class Net_CollectiveOp<string mnemonic, list<Trait> traits = []>
    : Net_Op<mnemonic, traits # [Net_Communicates]>;

class Net_ArrayOf<string element, string array>
    : TypesMatchWith<array # " is an array of " # element, element, array,
                     "::lamfork::lam::ArrayType::get($_self)">;

def Net_GatherOp : Net_CollectiveOp<"gather", [Net_ArrayOf<"value", "result">]> {
  let summary = "a location's part of `chor.gather`";
  let description = [{
    ```mlir
    %all = net.gather %x from %group to %others : i64
    ```
  }];
  let arguments = (ins AnyType:$value, Lam_LocSetType:$senders, Lam_LocSetType:$receivers);
  let results = (outs Lam_ArrayType:$result);
  let assemblyFormat = "$value `from` $senders `to` $receivers attr-dict `:` type($value)";
}

def Net_ScatterOp : Net_CollectiveOp<"scatter", [Net_ArrayOf<"result", "array">]> {
  let summary = "a location's part of `chor.scatter`";
  let description = [{
    ```mlir
    %mine = net.scatter %xs from %a to %group : i64
    ```
  }];
  let arguments = (ins Lam_ArrayType:$array, Lam_LocType:$sender, Lam_LocSetType:$receivers);
  let results = (outs AnyType:$result);
  let assemblyFormat = "$array `from` $sender `to` $receivers attr-dict `:` type($result)";
}

def Net_ExchangeOp : Net_CollectiveOp<"exchange", [AllTypesMatch<["array", "result"]>]> {
  let summary = "a location's part of `chor.exchange`";
  let description = [{
    ```mlir
    %received = net.exchange %xs from %group to %others : !lam.array<i64>
    ```
  }];
  let arguments = (ins Lam_ArrayType:$array, Lam_LocSetType:$senders, Lam_LocSetType:$receivers);
  let results = (outs Lam_ArrayType:$result);
  let assemblyFormat = "$array `from` $senders `to` $receivers attr-dict `:` qualified(type($array))";
}

def Net_ShiftOp : Net_CollectiveOp<"shift", [AllTypesMatch<["value", "result"]>]> {
  let summary = "a member's part of `chor.shift`, or if `cyclic` of `chor.rotate`";
  let description = [{
    ```mlir
    %before, %found = net.shift cyclic %x by %n in %group : i64
    ```
  }];
  let arguments = (ins AnyType:$value, I64:$distance, Lam_LocSetType:$members, UnitAttr:$cyclic);
  let results = (outs AnyType:$result, I1:$found);
  let assemblyFormat = "(`cyclic` $cyclic^)? $value `by` $distance `in` $members attr-dict `:` type($value)";
}

def Net_AllReduceOp : Net_CollectiveOp<"all_reduce", [
    AllTypesMatch<["value", "result"]>,
    TypesMatchWith<"it combines two values into one", "value", "combine",
                   "::lamfork::lam::FnType::get({$_self, $_self}, $_self)">]> {
  let summary = "a member's part of `chor.all_reduce`";
  let description = [{
    ```mlir
    %total = net.all_reduce %x with %add in %group : i64
    ```
  }];
  let arguments = (ins AnyType:$value, Lam_FnType:$combine, Lam_LocSetType:$members);
  let results = (outs AnyType:$result);
  let assemblyFormat = "$value `with` $combine `in` $members attr-dict `:` type($value)";
}
