// Ops on arrays and strings. Part of LamOps.td.

class Lam_ElementOf<string sequence, string element> : TypesMatchWith<
    element # " has the element type of " # sequence, sequence, element,
    "::lamfork::lam::getSequenceElementType($_self)">;

// An access to one element, which checks the index unless it is `unchecked`.
class Lam_IndexingOp<string mnemonic, list<Trait> traits = []>
    : Lam_FallibleOp<mnemonic, traits # [
        Lam_ElementOf<"array", "element">,
        DeclareOpInterfaceMethods<MemoryEffectsOpInterface>]> {
  let extraClassDeclaration = "bool canFail() { return !getUnchecked(); }";
  let extraClassDefinition = [{
    void $cppClass::getEffects(
        ::llvm::SmallVectorImpl<::mlir::MemoryEffects::EffectInstance> &effects) {
      if (canFail())
        effects.emplace_back(::mlir::MemoryEffects::Write::get());
    }
  }];
  string indexFormat = "(`unchecked` $unchecked^)? $array `[` $index `]`";
}

def Lam_StringOp : Lam_Op<"string", [Pure, ConstantLike]> {
  let summary = "A string constant";
  let description = [{
    ```mlir
    %s = lam.string "hello"
    ```
  }];
  let arguments = (ins StrAttr:$value);
  let results = (outs Lam_StringType:$result);
  let assemblyFormat = "$value attr-dict";
  let hasFolder = 1;
}

def Lam_StringCompareOp : Lam_Op<"string.compare", [Pure]> {
  let summary = "Orders two strings by their bytes";
  let description = [{
    Gives -1, 0 or 1.

    ```mlir
    %order = lam.string.compare %a, %b
    ```
  }];
  let arguments = (ins Lam_StringType:$lhs, Lam_StringType:$rhs);
  let results = (outs I64:$result);
  let assemblyFormat = "$lhs `,` $rhs attr-dict";
}

def Lam_StringEqualOp : Lam_Op<"string.equal", [Pure, Commutative]> {
  let summary = "Whether two strings have the same bytes";
  let description = [{
    ```mlir
    %same = lam.string.equal %a, %b
    ```
  }];
  let arguments = (ins Lam_StringType:$lhs, Lam_StringType:$rhs);
  let results = (outs I1:$result);
  let assemblyFormat = "$lhs `,` $rhs attr-dict";
}

def Lam_ArrayMakeOp : Lam_Op<"array.make", [Pure]> {
  let summary = "An array of the given elements";
  let description = [{
    ```mlir
    %a = lam.array.make [%x, %y] : !lam.array<i64>
    ```
  }];
  let arguments = (ins Variadic<AnyType>:$elements);
  let results = (outs Lam_ArrayType:$result);
  let hasCustomAssemblyFormat = 1;
  let hasVerifier = 1;
}

def Lam_ArrayAllocateOp : Lam_FallibleOp<"array.allocate"> {
  let summary = "A sequence whose elements are yet to be set";
  let description = [{
    An element may be overwritten or dropped, but not read, before it is set.
    Fails if the length is negative or memory runs out.

    ```mlir
    %a = lam.array.allocate %n : !lam.array<i64>
    ```
  }];
  let arguments = !con((ins I64:$length), siteArgument);
  let results = (outs Res<Lam_Sequence, "", [MemAlloc]>:$result);
  let builders = [OpBuilder<(ins "::mlir::Type":$type, "::mlir::Value":$length),
      "build($_builder, $_state, type, length, ::mlir::Value());">];
  let assemblyFormat = "$length" # siteFormat # "`:` type($result)";
}

def Lam_ArrayLengthOp : Lam_Op<"array.length", [Pure]> {
  let summary = "The number of elements";
  let description = [{
    ```mlir
    %n = lam.array.length %a : !lam.array<i64>
    ```
  }];
  let arguments = (ins Lam_ReadableSequence:$array);
  let results = (outs I64:$result);
  let assemblyFormat = "$array attr-dict `:` type($array)";
}

def Lam_ArrayGetOp : Lam_IndexingOp<"array.get"> {
  let summary = "Reads an element";
  let description = [{
    ```mlir
    %x = lam.array.get %a[%i] : !lam.array<i64>
    %byte = lam.array.get unchecked %s[%i] : !lam.string
    ```
  }];
  let arguments = !con((ins Lam_ReadableSequence:$array, I64:$index,
                            UnitAttr:$unchecked), siteArgument);
  let results = (outs AnyType:$element);
  let builders = [OpBuilder<(ins "::mlir::Value":$array, "::mlir::Value":$index,
                                 CArg<"bool", "false">:$unchecked),
      "build($_builder, $_state, array, index, unchecked, ::mlir::Value());">];
  let assemblyFormat = indexFormat # siteFormat # "`:` type($array)";
}

def Lam_ArraySetOp
    : Lam_IndexingOp<"array.set", [AllTypesMatch<["array", "result"]>]> {
  let summary = "The sequence with one element replaced";
  let description = [{
    A string keeps the low byte of the element.

    ```mlir
    %b = lam.array.set %a[%i], %x : !lam.array<i64>
    ```
  }];
  let arguments = !con((ins Lam_Sequence:$array, I64:$index, AnyType:$element,
                            UnitAttr:$unchecked), siteArgument);
  let results = (outs Lam_Sequence:$result);
  let builders = [OpBuilder<(ins "::mlir::Value":$array, "::mlir::Value":$index,
      "::mlir::Value":$element, CArg<"bool", "false">:$unchecked), [{
    build($_builder, $_state, array, index, element, unchecked, ::mlir::Value());
  }]>];
  let assemblyFormat =
      indexFormat # "`,` $element" # siteFormat # "`:` type($array)";
}

def Lam_ArrayTakeOp
    : Lam_IndexingOp<"array.take", [AllTypesMatch<["array", "rest"]>]> {
  let summary = "Moves an element out of a sequence";
  let description = [{
    `rest` no longer refers to the element, which can therefore be updated in
    place. Its slot must be set before it is read again. `grid[i][j] = x` is:

    ```mlir
    %rest, %row = lam.array.take %grid[%i] : !lam.array<!lam.array<i64>>
    %new = lam.array.set %row[%j], %x : !lam.array<i64>
    %done = lam.array.set unchecked %rest[%i], %new : !lam.array<!lam.array<i64>>
    ```
  }];
  let arguments = !con((ins Lam_Sequence:$array, I64:$index,
                            UnitAttr:$unchecked), siteArgument);
  let results = (outs Lam_Sequence:$rest, AnyType:$element);
  let builders = [OpBuilder<(ins "::mlir::Value":$array, "::mlir::Value":$index,
                                 CArg<"bool", "false">:$unchecked),
      "build($_builder, $_state, array, index, unchecked, ::mlir::Value());">];
  let assemblyFormat = indexFormat # siteFormat # "`:` type($array)";
}

def Lam_ArraySliceOp
    : Lam_Op<"array.slice", [NoMemoryEffect, AllTypesMatch<["array", "result"]>]> {
  let summary = "A view of the elements from `low` up to `high`";
  let description = [{
    Takes constant time. The bounds are not checked. A slice that `drops` also
    lets go of the other elements if nothing else can see them, so that one
    which was read before can be updated in place.

    ```mlir
    %part = lam.array.slice %a[%low, %high] : !lam.array<i64>
    ```
  }];
  let arguments = (ins Lam_Sequence:$array, I64:$low, I64:$high,
                       UnitAttr:$drops);
  let results = (outs Lam_Sequence:$result);
  let assemblyFormat = [{
    (`drops` $drops^)? $array `[` $low `,` $high `]` attr-dict `:` type($array)
  }];
}

def Lam_ArraySplitOp : Lam_Op<"array.split",
    [NoMemoryEffect, AllTypesMatch<["array", "left", "right"]>]> {
  let summary = "The elements before an index, and the others";
  let description = [{
    If nothing else refers to the array, each side can be updated in place, and
    `lam.array.append` joins them without a copy. The index is not checked.

    ```mlir
    %left, %right = lam.array.split %a[%i] : !lam.array<i64>
    ```
  }];
  let arguments = (ins Lam_Sequence:$array, I64:$index);
  let results = (outs Lam_Sequence:$left, Lam_Sequence:$right);
  let assemblyFormat = "$array `[` $index `]` attr-dict `:` type($array)";
}

def Lam_BytesCastOp : Lam_Op<"bytes_cast", [Pure]> {
  let summary = "A string as an array of bytes, or the converse";
  let description = [{
    ```mlir
    %bytes = lam.bytes_cast %s : !lam.string to !lam.array<ui8>
    ```
  }];
  let arguments = (ins Lam_Sequence:$value);
  let results = (outs Lam_Sequence:$result);
  let assemblyFormat = "$value attr-dict `:` type($value) `to` type($result)";
  let hasVerifier = 1;
}

// An op that lengthens a sequence. It can run out of memory, but is not kept
// alive for that alone.
class Lam_GrowingOp<string mnemonic, list<Trait> traits = []>
    : Lam_FallibleOp<mnemonic,
                     traits # [NoMemoryEffect, AllTypesMatch<["array", "result"]>]> {
  let results = (outs Lam_Sequence:$result);
  let builders = [OpBuilder<(ins "::mlir::Value":$array, "::mlir::Value":$more),
      "build($_builder, $_state, array, more, ::mlir::Value());">];
}

def Lam_ArrayPushOp
    : Lam_GrowingOp<"array.push", [Lam_ElementOf<"array", "element">]> {
  let summary = "The sequence with one more element";
  let description = [{
    Takes amortised constant time.

    ```mlir
    %b = lam.array.push %a, %x : !lam.array<i64>
    ```
  }];
  let arguments = !con((ins Lam_Sequence:$array, AnyType:$element), siteArgument);
  let assemblyFormat = "$array `,` $element" # siteFormat # "`:` type($array)";
}

def Lam_ArrayAppendOp
    : Lam_GrowingOp<"array.append", [AllTypesMatch<["array", "suffix"]>]> {
  let summary = "One sequence followed by another";
  let description = [{
    Takes amortised time in the length of the suffix. Neighbouring parts of an
    array are joined in constant time.

    ```mlir
    %c = lam.array.append %a, %b : !lam.string
    ```
  }];
  let arguments = !con((ins Lam_Sequence:$array, Lam_Sequence:$suffix),
                       siteArgument);
  let assemblyFormat = "$array `,` $suffix" # siteFormat # "`:` type($array)";
}

def Lam_ArrayReserveOp : Lam_GrowingOp<"array.reserve"> {
  let summary = "The same sequence, with room for more elements";
  let description = [{
    ```mlir
    %b = lam.array.reserve %a, %n : !lam.array<i64>
    ```
  }];
  let arguments = !con((ins Lam_Sequence:$array, I64:$extra), siteArgument);
  let assemblyFormat = "$array `,` $extra" # siteFormat # "`:` type($array)";
}

def Lam_ArrayCompactOp : Lam_GrowingOp<"array.compact"> {
  let summary = "The same sequence, which keeps no larger buffer alive";
  let description = [{
    ```mlir
    %b = lam.array.compact %a : !lam.string
    ```
  }];
  let arguments = !con((ins Lam_Sequence:$array), siteArgument);
  let builders = [OpBuilder<(ins "::mlir::Value":$array),
      "build($_builder, $_state, array, ::mlir::Value());">];
  let assemblyFormat = "$array" # siteFormat # "`:` type($array)";
}
