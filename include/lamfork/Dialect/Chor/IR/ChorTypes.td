// Choreographic types. Tuples of them are the builtin `tuple`.

#ifndef LAMFORK_DIALECT_CHOR_IR_CHORTYPES_TD
#define LAMFORK_DIALECT_CHOR_IR_CHORTYPES_TD

include "lamfork/Dialect/Chor/IR/ChorAttributes.td"

def Chor_AtType : Chor_Type<"At", "at"> {
  let summary = "located value";
  let description = [{
    One local value that every member of a set holds: `!chor.at<i64, {l, w}>`.

    With `each`, as in `!chor.at<i64, each {S}>`, every member has a value of its
    own, and the set is finite. For one location the two types are the same.
  }];
  let parameters = (ins "::mlir::Type":$localType, Chor_SetAttr:$holders, "bool":$each);
  let builders = [
    TypeBuilderWithInferredContext<(ins "::mlir::Type":$localType, "SetAttr":$holders,
                                        CArg<"bool", "false">:$each), [{
      return $_get(localType.getContext(), localType, holders, each);
    }]>
  ];
  let assemblyFormat = "`<` $localType `,` custom<Holders>($holders, $each) `>`";
  let extraClassDeclaration = [{
    bool isEach() const { return getEach(); }
  }];
  let genVerifyDecl = 1;
}

def Chor_EnumType : Chor_Type<"Enum", "enum"> {
  let summary = "choreographic enum";
  let description = [{
    An instance of a `chor.enum`, with the set that knows the variant:
    `!chor.enum<@Shares[{A}, {B}, i64], {A, B}>`.
  }];
  let parameters = (ins "::mlir::FlatSymbolRefAttr":$declaration,
                        "::mlir::ArrayAttr":$arguments, Chor_SetAttr:$owners);
  let assemblyFormat = "`<` $declaration `` custom<Arguments>($arguments) `,` custom<Set>($owners) `>`";
}

def Chor_FnType : Chor_Type<"Fn", "fn"> {
  let summary = "choreography";
  let description = [{
    A choreography and the team that runs it:
    `!chor.fn<[l: loc](!chor.at<i64, {l}>) -> tuple<> team {A, l}>`. Two such types
    that differ only in the names of their own parameters are interchangeable.
  }];
  let parameters = (ins ArrayRefParameter<"GenericAttr">:$generics,
                        ArrayRefParameter<"::mlir::Type">:$inputs,
                        "::mlir::Type":$result, Chor_SetAttr:$team);
  let hasCustomAssemblyFormat = 1;
  let genVerifyDecl = 1;
  let extraClassDeclaration = [{
    /// Whether it has a location or set parameter.
    bool isLocationGeneric() const;
    /// The `loc` parameter that is the whole team, if all others are local types.
    ::mlir::StringAttr getSoleLocation() const;
  }];
}

def Chor_ParamType : Chor_Type<"Param", "param"> {
  let summary = "choreographic type parameter";
  let description = [{
    The type that a parameter `X: type {A, B}` stands for: `!chor.param<X, {A, B}>`.
  }];
  let parameters = (ins "::mlir::StringAttr":$parameter, Chor_SetAttr:$owners);
  let assemblyFormat = "`<` custom<Name>($parameter) `,` custom<Set>($owners) `>`";
}

def Chor_AnyType
    : Type<CPred<"::lamfork::chor::isChoreographicType($_self)">, "choreographic type">;

def Chor_TupleType
    : Type<And<[AnyTuple.predicate, Chor_AnyType.predicate]>,
           "tuple of choreographic types", "::mlir::TupleType">;

defvar Chor_IsEach = CPred<"::llvm::cast<::lamfork::chor::AtType>($_self).isEach()">;

def Chor_SharedType : Type<And<[Chor_AtType.predicate, Neg<Chor_IsEach>]>,
                           "located value", "::lamfork::chor::AtType">;

def Chor_EachType : Type<And<[Chor_AtType.predicate, Chor_IsEach]>,
                         "value at each member", "::lamfork::chor::AtType">;

class Chor_Located<Type local>
    : ContainerType<local, Chor_SharedType.predicate,
                    "::llvm::cast<::lamfork::chor::AtType>($_self).getLocalType()",
                    "located value", "::lamfork::chor::AtType">;

#endif // LAMFORK_DIALECT_CHOR_IR_CHORTYPES_TD
