// Sets of locations and generic parameters.

#ifndef LAMFORK_DIALECT_CHOR_IR_CHORATTRIBUTES_TD
#define LAMFORK_DIALECT_CHOR_IR_CHORATTRIBUTES_TD

include "lamfork/Dialect/Chor/IR/ChorDialect.td"
include "mlir/IR/EnumAttr.td"

def Chor_Kind : I32Enum<"Kind", "what a generic parameter stands for", [
    I32EnumCase<"Loc", 0, "loc">,
    I32EnumCase<"LocSet", 1, "locset">,
    I32EnumCase<"AnySet", 2, "anyset">,
    I32EnumCase<"Type", 3, "type">]> {
  let cppNamespace = "::lamfork::chor";
}

def Chor_SetAttr : Chor_Attr<"Set", "set"> {
  let summary = "a set of locations";
  let description = [{
    A union of locations and set variables, such as `{A, l, S}`, or `all`, which
    is everyone present. Order and repeats do not matter.
  }];
  let parameters = (ins ArrayRefParameter<"::mlir::StringAttr">:$names, "bool":$all);
  let skipDefaultBuilders = 1;
  let builders = [
    AttrBuilder<(ins "::llvm::ArrayRef<::mlir::StringAttr>":$names, CArg<"bool", "false">:$all)>
  ];
  let hasCustomAssemblyFormat = 1;
  let extraClassDeclaration = [{
    static SetAttr everyone(::mlir::MLIRContext *context) { return get(context, {}, true); }
    static SetAttr of(::mlir::StringAttr name) { return get(name.getContext(), name); }

    bool isAll() const { return getAll(); }
    /// Whether `name` is spelt out in the set.
    bool mentions(::mlir::StringAttr name) const;
    SetAttr unite(SetAttr other) const;
    SetAttr without(::mlir::StringAttr name) const;
  }];
}

def Chor_GenericAttr : Chor_Attr<"Generic", "generic"> {
  let summary = "a generic parameter";
  let description = [{
    One of `l: loc`, `S: locset`, `S: anyset`, `T: type` for a local type, and
    `X: type {A, B}` for a choreographic type whose owners are inside that set.
  }];
  let parameters = (ins "::mlir::StringAttr":$name, "Kind":$kind,
                        OptionalParameter<"SetAttr">:$owners);
  let hasCustomAssemblyFormat = 1;
  let extraClassDeclaration = [{
    bool isType() const { return getKind() == Kind::Type; }
    /// Whether the argument exists at run time, as a name or a set of names.
    bool hasValue() const { return getKind() == Kind::Loc || getKind() == Kind::LocSet; }
  }];
}

def Chor_GenericsAttr : TypedArrayAttrBase<Chor_GenericAttr, "generic parameters">;

def Chor_ArgumentsAttr
    : TypedArrayAttrBase<AnyAttrOf<[Chor_SetAttr, TypeAttr]>, "generic arguments">;

#endif // LAMFORK_DIALECT_CHOR_IR_CHORATTRIBUTES_TD
