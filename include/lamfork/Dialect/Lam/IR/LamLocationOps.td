// Location names and sets of them. Part of LamOps.td.

def Lam_LocationsOp : Lam_Op<"locations", [Lam_InModule]> {
  let summary = "Lists the declared locations in order";
  let description = [{
    ```mlir
    lam.locations ["Client", "Server"]
    ```
  }];
  let arguments = (ins StrArrayAttr:$names);
  let assemblyFormat = "$names attr-dict";
  let hasVerifier = 1;
}

def Lam_LocConstantOp : Lam_Op<"loc.constant", [Pure, ConstantLike]> {
  let summary = "The name of a declared location, by position";
  let description = [{
    ```mlir
    %server = lam.loc.constant 1
    ```
  }];
  let arguments = (ins ConfinedAttr<I32Attr, [IntNonNegative]>:$index);
  let results = (outs Lam_LocType:$result);
  let assemblyFormat = "$index attr-dict";
  let hasVerifier = 1;
  let hasFolder = 1;
}

def Lam_LocToIntOp : Lam_Op<"loc.to_int", [Pure]> {
  let summary = "The word that stands for a name";
  let description = [{
    ```mlir
    %word = lam.loc.to_int %name
    ```
  }];
  let arguments = (ins Lam_LocType:$name);
  let results = (outs I64:$result);
  let assemblyFormat = "$name attr-dict";
  let hasFolder = 1;
}

def Lam_LocFromIntOp : Lam_Op<"loc.from_int", [Pure]> {
  let summary = "The name that a word stands for";
  let description = [{
    ```mlir
    %name = lam.loc.from_int %word
    ```
  }];
  let arguments = (ins I64:$word);
  let results = (outs Lam_LocType:$result);
  let assemblyFormat = "$word attr-dict";
}

def Lam_LocSetOp : Lam_Op<"locset", [Pure]> {
  let summary = "The union of names, sets and arrays of names";
  let description = [{
    The name of nobody is left out.

    ```mlir
    %team = lam.locset(%w, %others) : !lam.loc, !lam.locset
    ```
  }];
  let arguments = (ins Variadic<AnyType>:$parts);
  let results = (outs Lam_LocSetType:$result);
  let assemblyFormat = "`(` $parts `)` attr-dict (`:` type($parts)^)?";
  let hasVerifier = 1;
  let hasFolder = 1;
}

def Lam_LocSetContainsOp : Lam_Op<"locset.contains", [Pure]> {
  let summary = "Whether a set has a name";
  let description = [{
    ```mlir
    %member = lam.locset.contains %team, %w
    ```
  }];
  let arguments = (ins Lam_LocSetType:$set, Lam_LocType:$name);
  let results = (outs I1:$result);
  let assemblyFormat = "$set `,` $name attr-dict";
}

def Lam_LocArray : Type<
    CPred<"$_self == ::lamfork::lam::getLocArrayType($_self.getContext())">,
    "array of location names", "::lamfork::lam::ArrayType">,
  BuildableType<"::lamfork::lam::getLocArrayType($_builder.getContext())">;

def Lam_LocSetMembersOp : Lam_Op<"locset.members", [Pure]> {
  let summary = "The names of a set, in order";
  let description = [{
    ```mlir
    %names = lam.locset.members %team
    ```
  }];
  let arguments = (ins Lam_LocSetType:$set);
  let results = (outs Lam_LocArray:$result);
  let assemblyFormat = "$set attr-dict";
}
