// Ops that work on every type by its structure. Monomorphisation replaces them
// with calls of generated functions. Part of LamOps.td.

def Lam_EqualOp : Lam_Op<"equal", [SameTypeOperands]> {
  let summary = "Whether two values are equal";
  let description = [{
    If it is `total`, a NaN equals any other. Fails if it reaches a closure.

    ```mlir
    %same = lam.equal %a, %b : !lam.array<i64>
    ```
  }];
  let arguments = (ins AnyType:$lhs, AnyType:$rhs, UnitAttr:$total);
  let results = (outs I1:$result);
  let assemblyFormat = "(`total` $total^)? $lhs `,` $rhs attr-dict `:` type($lhs)";
}

def Lam_CompareOp : Lam_Op<"compare", [SameTypeOperands]> {
  let summary = "Orders two values";
  let description = [{
    Gives -1, 0 or 1, or 2 if a NaN leaves them unordered. In the `total` order,
    all NaNs are one value above infinity. Fails if it reaches a closure.

    ```mlir
    %order = lam.compare %a, %b : tuple<i64, !lam.string>
    ```
  }];
  let arguments = (ins AnyType:$lhs, AnyType:$rhs, UnitAttr:$total);
  let results = (outs I64:$result);
  let assemblyFormat = "(`total` $total^)? $lhs `,` $rhs attr-dict `:` type($lhs)";
}

def Lam_HashOp : Lam_Op<"hash"> {
  let summary = "Hashes a value";
  let description = [{
    Equal values hash alike, and so do all NaNs. Fails if it reaches a closure.
    Of a `quick` hash only the high bits are of use, and regular values may
    collide often.

    ```mlir
    %hash = lam.hash %key : !lam.string
    ```
  }];
  let arguments = (ins AnyType:$value, UnitAttr:$quick);
  let results = (outs I64:$result);
  let assemblyFormat = "(`quick` $quick^)? $value attr-dict `:` type($value)";
}

def Lam_FormatOp : Lam_Op<"format"> {
  let summary = "Appends the text of a value to a string";
  let description = [{
    A string value is `quoted` when it stands inside another value.

    ```mlir
    %text = lam.format %prefix, %value : !lam.array<i64>
    ```
  }];
  let arguments = (ins Lam_StringType:$prefix, AnyType:$value, UnitAttr:$quoted);
  let results = (outs Lam_StringType:$result);
  let assemblyFormat =
      "(`quoted` $quoted^)? $prefix `,` $value attr-dict `:` type($value)";
}
