// Ops on tuples, structs and enums. Part of LamOps.td.

def Lam_AbsentOp : Lam_Op<"absent", [Pure]> {
  let summary = "A value of any type that does not matter";
  let description = [{
    All its bits are zero. It can be passed, stored, captured and sent. The
    elements of an absent tuple are absent, and an absent sequence is empty.

    ```mlir
    %x = lam.absent : !lam.string
    ```
  }];
  let results = (outs AnyType:$result);
  let assemblyFormat = "attr-dict `:` type($result)";
}

def Lam_TupleMakeOp : Lam_Op<"tuple.make", [Pure,
    RangedTypesMatchWith<"elements are the result's", "result", "elements",
                         "::llvm::cast<::mlir::TupleType>($_self).getTypes()">]> {
  let summary = "A tuple of the given elements";
  let description = [{
    ```mlir
    %pair = lam.tuple.make(%a, %b) : tuple<i64, f64>
    %unit = lam.tuple.make() : tuple<>
    ```
  }];
  let arguments = (ins Variadic<AnyType>:$elements);
  let results = (outs AnyTuple:$result);
  let builders = [OpBuilder<(ins CArg<"::mlir::ValueRange", "{}">:$elements), [{
    build($_builder, $_state, $_builder.getTupleType(elements.getTypes()),
          elements);
  }]>];
  let assemblyFormat = "`(` $elements `)` attr-dict `:` type($result)";
  let hasFolder = 1;
}

def Lam_TupleGetOp : Lam_Op<"tuple.get", [Pure, InferTypeOpAdaptor]> {
  let summary = "An element of a tuple";
  let description = [{
    ```mlir
    %b = lam.tuple.get %pair[1] : tuple<i64, f64>
    ```
  }];
  let arguments = (ins AnyTuple:$tuple, I32Attr:$index);
  let results = (outs AnyType:$result);
  let assemblyFormat = "$tuple `[` $index `]` attr-dict `:` type($tuple)";
  let hasFolder = 1;
  let hasCanonicalizeMethod = 1;
}

def Lam_StructOp : Lam_Op<"struct", [Symbol, Lam_InModule]> {
  let summary = "Declares a struct";
  let description = [{
    ```mlir
    lam.struct @Pair["T"] {"first": !lam.param<"T">, "second": i64}
    ```
  }];
  let arguments = (ins SymbolNameAttr:$sym_name, StrArrayAttr:$typeParams,
                       StrArrayAttr:$fieldNames, TypeArrayAttr:$fieldTypes);
  let assemblyFormat = [{
    $sym_name `` custom<TypeParams>($typeParams)
    custom<Members>($fieldNames, $fieldTypes) attr-dict-with-keyword
  }];
  let hasVerifier = 1;
}

def Lam_EnumOp : Lam_Op<"enum", [Symbol, Lam_InModule]> {
  let summary = "Declares an enum";
  let description = [{
    Each variant has a tuple type that lists its payload.

    ```mlir
    lam.enum @Option["T"] {"None": tuple<>, "Some": tuple<!lam.param<"T">>}
    ```
  }];
  let arguments = (ins SymbolNameAttr:$sym_name, StrArrayAttr:$typeParams,
                       StrArrayAttr:$variantNames, TypeArrayAttr:$payloads);
  let assemblyFormat = [{
    $sym_name `` custom<TypeParams>($typeParams)
    custom<Members>($variantNames, $payloads) attr-dict-with-keyword
  }];
  let hasVerifier = 1;
}

def Lam_StructMakeOp : Lam_Op<"struct.make", [Pure, Lam_SymbolUser]> {
  let summary = "A struct of the given fields";
  let description = [{
    ```mlir
    %p = lam.struct.make(%x, %y) : (i64, i64) -> !lam.data<@Point>
    ```
  }];
  let arguments = (ins Variadic<AnyType>:$fields);
  let results = (outs Lam_DataType:$result);
  let assemblyFormat =
      "`(` $fields `)` attr-dict `:` functional-type($fields, $result)";
}

def Lam_StructGetOp : Lam_Op<"struct.get", [NoMemoryEffect, Lam_SymbolUser]> {
  let summary = "Reads a field";
  let description = [{
    ```mlir
    %y = lam.struct.get %p[1] : !lam.data<@Point> -> i64
    ```
  }];
  let arguments = (ins Lam_DataType:$record, I32Attr:$index);
  let results = (outs AnyType:$field);
  let assemblyFormat = [{
    $record `[` $index `]` attr-dict `:` qualified(type($record)) `->` type($field)
  }];
  let hasFolder = 1;
}

def Lam_StructSetOp : Lam_Op<"struct.set", [NoMemoryEffect, Lam_SymbolUser,
                                            AllTypesMatch<["record", "result"]>]> {
  let summary = "The struct with one field replaced";
  let description = [{
    ```mlir
    %q = lam.struct.set %p[1], %y : !lam.data<@Point>, i64
    ```
  }];
  let arguments = (ins Lam_DataType:$record, I32Attr:$index, AnyType:$field);
  let results = (outs Lam_DataType:$result);
  let assemblyFormat = [{
    $record `[` $index `]` `,` $field attr-dict `:` qualified(type($record)) `,`
    type($field)
  }];
}

def Lam_StructTakeOp : Lam_Op<"struct.take", [NoMemoryEffect, Lam_SymbolUser,
                                              AllTypesMatch<["record", "rest"]>]> {
  let summary = "Moves a field out of a struct";
  let description = [{
    As `lam.array.take`: the field of `rest` must be set before it is read.

    ```mlir
    %rest, %items = lam.struct.take %s[0] : !lam.data<@Stack> -> !lam.array<i64>
    ```
  }];
  let arguments = (ins Lam_DataType:$record, I32Attr:$index);
  let results = (outs Lam_DataType:$rest, AnyType:$field);
  let assemblyFormat = [{
    $record `[` $index `]` attr-dict `:` qualified(type($record)) `->` type($field)
  }];
}

def Lam_VariantMakeOp : Lam_Op<"variant.make", [Pure, Lam_SymbolUser]> {
  let summary = "A variant of an enum, by position";
  let description = [{
    ```mlir
    %some = lam.variant.make 1(%x) : (i64) -> !lam.data<@Option[i64]>
    ```
  }];
  let arguments = (ins I32Attr:$tag, Variadic<AnyType>:$payload);
  let results = (outs Lam_DataType:$result);
  let assemblyFormat =
      "$tag `(` $payload `)` attr-dict `:` functional-type($payload, $result)";
}

def Lam_VariantTagOp : Lam_Op<"variant.tag", [NoMemoryEffect, Lam_SymbolUser]> {
  let summary = "The position of a value's variant";
  let description = [{
    ```mlir
    %tag = lam.variant.tag %option : !lam.data<@Option[i64]>
    ```
  }];
  let arguments = (ins Lam_DataType:$variant);
  let results = (outs I64:$result);
  let assemblyFormat = "$variant attr-dict `:` qualified(type($variant))";
  let hasFolder = 1;
}

def Lam_VariantPayloadOp
    : Lam_Op<"variant.payload", [NoMemoryEffect, Lam_SymbolUser]> {
  let summary = "One part of the payload of a known variant";
  let description = [{
    The value must be the variant `tag`.

    ```mlir
    %x = lam.variant.payload %option as 1[0] : !lam.data<@Option[i64]> -> i64
    ```
  }];
  let arguments = (ins Lam_DataType:$variant, I32Attr:$tag, I32Attr:$index);
  let results = (outs AnyType:$result);
  let assemblyFormat = [{
    $variant `as` $tag `[` $index `]` attr-dict `:` qualified(type($variant)) `->`
    type($result)
  }];
  let hasFolder = 1;
}
