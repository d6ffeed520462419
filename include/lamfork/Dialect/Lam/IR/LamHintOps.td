// Ops that steer how a result is computed, but never what it is. Each has a safe
// answer, which `--lam-flatten` gives if no better is known. Part of LamOps.td.

def Lam_ArrayIsUniqueOp : Lam_Op<"array.is_unique"> {
  let summary = "A hint that an update would not copy";
  let description = [{
    It serves to pick between two ways to the same result.

    ```mlir
    %inPlace = lam.array.is_unique %a : !lam.array<i64>
    ```
  }];
  let arguments = (ins Lam_Sequence:$array);
  let results = (outs I1:$result);
  let assemblyFormat = "$array attr-dict `:` type($array)";
}

def Lam_ArrayAdjoinsOp : Lam_Op<"array.adjoins", [SameTypeOperands]> {
  let summary = "A hint that one array ends where another starts";
  let description = [{
    As `lam.array.is_unique`, for whether joining them is likely to be free.

    ```mlir
    %free = lam.array.adjoins %a, %b : !lam.array<i64>
    ```
  }];
  let arguments = (ins Lam_ArrayType:$array, Lam_ArrayType:$suffix);
  let results = (outs I1:$result);
  let assemblyFormat = "$array `,` $suffix attr-dict `:` type($array)";
}

def Lam_ArrayPrefetchOp : Lam_Op<"array.prefetch"> {
  let summary = "A hint that an element will soon be read";
  let description = [{
    The index may be out of range.

    ```mlir
    lam.array.prefetch %a[%i] : !lam.array<i64>
    ```
  }];
  let arguments = (ins Lam_ArrayType:$array, I64:$index);
  let assemblyFormat = "$array `[` $index `]` attr-dict `:` type($array)";
}

def Lam_ArrayAbsorbOp : Lam_FallibleOp<"array.absorb",
    [NoMemoryEffect, AllTypesMatch<["array", "suffix", "grown", "rest"]>]> {
  let summary = "Appends an array only if it can be built in place";
  let description = [{
    Gives the joined array and an empty one, or else its operands. It is meant
    for an `array` that nothing else holds.

    ```mlir
    %grown, %rest = lam.array.absorb %a, %b : !lam.array<i64>
    ```
  }];
  let arguments = !con((ins Lam_ArrayType:$array, Lam_ArrayType:$suffix),
                       siteArgument);
  let results = (outs Lam_ArrayType:$grown, Lam_ArrayType:$rest);
  let assemblyFormat = "$array `,` $suffix" # siteFormat # "`:` type($array)";
}

// A question about a closure, to which `false` is always a right answer.
class Lam_ClosureHintOp<string mnemonic> : Lam_Op<mnemonic, [Pure]> {
  let arguments = (ins Lam_FnType:$closure);
  let results = (outs I1:$result);
  let assemblyFormat = "$closure attr-dict `:` type($closure)";
}

def Lam_ClosureMayReuseOp : Lam_ClosureHintOp<"closure.may_reuse"> {
  let summary = "A hint that a closure could update an array that it is given";
  let description = [{
    It then pays to move the argument out of where it is kept.

    ```mlir
    %moves = lam.closure.may_reuse %f : !lam.fn<(!lam.array<i64>) -> !lam.array<i64>>
    ```
  }];
}

def Lam_ClosureOnlyAddsOp : Lam_ClosureHintOp<"closure.only_adds"> {
  let summary = "Whether a closure is known to add to its first argument";
  let description = [{
    That is an integer, and what is added does not depend on it. So a series of
    calls can be made in any order, or in parts that each start from zero.

    ```mlir
    %commutes = lam.closure.only_adds %f : !lam.fn<(i64, i64) -> i64>
    ```
  }];
}

def Lam_AddIfIntegersOp : Lam_Op<"add_if_integers", [Pure, SameOperandsAndResultType]> {
  let summary = "The sum of two integers; of another type, the first operand";
  let description = [{
    It lets generic code act on `lam.closure.only_adds`.

    ```mlir
    %sum = lam.add_if_integers %a, %b : !lam.param<"T">
    ```
  }];
  let arguments = (ins AnyType:$lhs, AnyType:$rhs);
  let results = (outs AnyType:$result);
  let assemblyFormat = "$lhs `,` $rhs attr-dict `:` type($result)";
}
