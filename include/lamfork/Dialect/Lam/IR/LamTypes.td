// The types of the lam dialect.

#ifndef LAMFORK_DIALECT_LAM_IR_LAMTYPES_TD
#define LAMFORK_DIALECT_LAM_IR_LAMTYPES_TD

include "lamfork/Dialect/Lam/IR/LamDialect.td"
include "mlir/IR/AttrTypeBase.td"

class Lam_Type<string name, string typeMnemonic> : TypeDef<Lam_Dialect, name> {
  let mnemonic = typeMnemonic;
}

def Lam_StringType : Lam_Type<"String", "string"> {
  let summary = "string of bytes";
  let description = "The `lam.array` ops see its bytes as `i64` elements.";
}

def Lam_ArrayType : Lam_Type<"Array", "array"> {
  let summary = "array";
  let description = "For example `!lam.array<f64>`.";
  let parameters = (ins "::mlir::Type":$elementType);
  let builders = [
    TypeBuilderWithInferredContext<(ins "::mlir::Type":$elementType), [{
      return $_get(elementType.getContext(), elementType);
    }]>
  ];
  let assemblyFormat = "`<` $elementType `>`";
}

def Lam_DataType : Lam_Type<"Data", "data"> {
  let summary = "struct or enum";
  let description = [{
    An instance of the `lam.struct` or `lam.enum` that it names, such as
    `!lam.data<@Point>` or `!lam.data<@Option[i64]>`.
  }];
  let parameters = (ins "::mlir::FlatSymbolRefAttr":$symbol,
                        OptionalArrayRefParameter<"::mlir::Type">:$typeArgs);
  let builders = [
    TypeBuilderWithInferredContext<(ins "::mlir::StringAttr":$name,
        CArg<"::llvm::ArrayRef<::mlir::Type>", "{}">:$typeArgs), [{
      return $_get(name.getContext(), ::mlir::FlatSymbolRefAttr::get(name),
                   typeArgs);
    }]>
  ];
  let assemblyFormat = "`<` $symbol (`` `[` $typeArgs^ `]`)? `>`";
}

def Lam_FnType : Lam_Type<"Fn", "fn"> {
  let summary = "closure";
  let description = "For example `!lam.fn<(i64, i64) -> i1>`.";
  let parameters = (ins OptionalArrayRefParameter<"::mlir::Type">:$inputs,
                        "::mlir::Type":$result);
  let builders = [
    TypeBuilderWithInferredContext<(ins "::llvm::ArrayRef<::mlir::Type>":$inputs,
                                        "::mlir::Type":$result), [{
      return $_get(result.getContext(), inputs, result);
    }]>
  ];
  let assemblyFormat = "`<` `(` (`)`) : ($inputs^ `)`)? `->` $result `>`";
}

def Lam_ForallType : Lam_Type<"Forall", "forall"> {
  let summary = "closure that is generic over types";
  let description = [{
    The body refers to the parameters by position, so types that differ only in
    the names of their parameters are equal. The identity function is a
    `!lam.forall<1, <(!lam.bound<0, 0>) -> !lam.bound<0, 0>>>`.
  }];
  let parameters = (ins "unsigned":$numParams, "FnType":$body);
  let assemblyFormat = "`<` $numParams `,` $body `>`";
}

def Lam_BoundType : Lam_Type<"Bound", "bound"> {
  let summary = "parameter of an enclosing forall type";
  let description = [{
    `!lam.bound<d, i>` is parameter `i` of the `forall` that is `d` levels out;
    the nearest is level 0.
  }];
  let parameters = (ins "unsigned":$depth, "unsigned":$index);
  let assemblyFormat = "`<` $depth `,` $index `>`";
}

def Lam_ParamType : Lam_Type<"Param", "param"> {
  let summary = "type parameter";
  let description = [{
    A parameter of the enclosing function, lambda or declaration, such as
    `!lam.param<"T">`.
  }];
  let parameters = (ins "::mlir::StringAttr":$paramName);
  let builders = [
    TypeBuilderWithInferredContext<(ins "::mlir::StringAttr":$paramName), [{
      return $_get(paramName.getContext(), paramName);
    }]>
  ];
  let assemblyFormat = "`<` $paramName `>`";
}

def Lam_LocType : Lam_Type<"Loc", "loc"> {
  let summary = "location name";
  let description = [{
    One word: 0 is nobody, declared location `i` is `i + 1`, and threads are
    larger.
  }];
}

def Lam_LocSetType : Lam_Type<"LocSet", "locset"> {
  let summary = "set of location names";
  let description = [{
    A sorted array of distinct names, which `lam.array.length` and
    `lam.array.get` can read.
  }];
}

def Lam_SiteType : Lam_Type<"Site", "site"> {
  let summary = "source place";
  let description = "The place that a run-time error reports.";
}

def Lam_RefType : Lam_Type<"Ref", "ref"> {
  let summary = "counted reference";
  let description = [{
    A pointer to a heap object, or null. It is the only counted type that is
    left after `--lam-flatten`.
  }];
}

def Lam_Sequence : AnyTypeOf<[Lam_ArrayType, Lam_StringType]>;
def Lam_ReadableSequence
    : AnyTypeOf<[Lam_ArrayType, Lam_StringType, Lam_LocSetType]>;
def Lam_Callable : AnyTypeOf<[Lam_FnType, Lam_ForallType]>;

#endif // LAMFORK_DIALECT_LAM_IR_LAMTYPES_TD
