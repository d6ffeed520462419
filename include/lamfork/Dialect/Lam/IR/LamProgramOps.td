// Constants and run-time errors. Part of LamOps.td.

def Lam_GlobalOp : Lam_Op<"global", [Symbol, Lam_InModule, Lam_SymbolUser]> {
  let summary = "A constant that every location can read";
  let description = [{
    The initialisers run once, before any location, in the order of these ops.

    ```mlir
    lam.global @primes : !lam.array<i64> = @computePrimes
    ```
  }];
  let arguments = (ins SymbolNameAttr:$sym_name, TypeAttr:$type,
                       FlatSymbolRefAttr:$initializer);
  let assemblyFormat = "$sym_name `:` $type `=` $initializer attr-dict";
}

def Lam_GlobalGetOp : Lam_Op<"global.get", [NoMemoryEffect, Lam_SymbolUser]> {
  let summary = "Reads a constant";
  let description = [{
    ```mlir
    %primes = lam.global.get @primes : !lam.array<i64>
    ```
  }];
  let arguments = (ins FlatSymbolRefAttr:$global);
  let results = (outs AnyType:$result);
  let assemblyFormat = "$global attr-dict `:` type($result)";
}

def Lam_SiteOp : Lam_Op<"site", [Pure]> {
  let summary = "A source place as a value";
  let description = [{
    ```mlir
    %site = lam.site "sum.lfk", 3, 7
    ```
  }];
  let arguments = (ins StrAttr:$file, I32Attr:$line, I32Attr:$column);
  let results = (outs Lam_SiteType:$result);
  // Takes the place from the first file position in `place`.
  let builders = [OpBuilder<(ins "::mlir::Location":$place)>];
  let assemblyFormat = "$file `,` $line `,` $column attr-dict";
}

def Lam_PanicOp : Lam_FallibleOp<"panic"> {
  let summary = "Ends the program with a run-time error";
  let description = [{
    It never gives its result, which may have any type.

    ```mlir
    %never = lam.panic %message : i64
    ```
  }];
  let arguments = !con((ins Lam_StringType:$message), siteArgument);
  let results = (outs AnyType:$result);
  let builders = [OpBuilder<(ins "::mlir::Type":$type, "::mlir::Value":$message),
      "build($_builder, $_state, type, message, ::mlir::Value());">];
  let assemblyFormat = "$message" # siteFormat # "`:` type($result)";
}
