// Calls and closures. Part of LamOps.td.

// A call of its `callee` with its `args`, which have no attributes of their own.
class Lam_CallingOp<string mnemonic, list<Trait> traits = []>
    : Lam_Op<mnemonic, traits # [DeclareOpInterfaceMethods<CallOpInterface>]> {
  let extraClassDeclaration = [{
    ::mlir::ArrayAttr getArgAttrsAttr() { return {}; }
    ::mlir::ArrayAttr getResAttrsAttr() { return {}; }
    void setArgAttrsAttr(::mlir::ArrayAttr) {}
    void setResAttrsAttr(::mlir::ArrayAttr) {}
    ::mlir::Attribute removeArgAttrsAttr() { return {}; }
    ::mlir::Attribute removeResAttrsAttr() { return {}; }
  }];
  let extraClassDefinition = [{
    ::mlir::OperandRange $cppClass::getArgOperands() { return getArgs(); }
    ::mlir::MutableOperandRange $cppClass::getArgOperandsMutable() {
      return getArgsMutable();
    }
  }];
}

def Lam_CallOp : Lam_CallingOp<"call", [Lam_SymbolUser]> {
  let summary = "Calls a function, which may be generic";
  let description = [{
    A call whose result is returned takes no stack.

    ```mlir
    %n = lam.call @count[f64](%xs) : (!lam.array<f64>) -> i64
    ```
  }];
  let arguments = (ins FlatSymbolRefAttr:$callee, TypeArrayAttr:$typeArgs,
                       Variadic<AnyType>:$args);
  let results = (outs AnyType:$result);
  let builders = [OpBuilder<(ins "::mlir::Type":$result, "::llvm::StringRef":$callee,
      "::mlir::TypeRange":$typeArgs, "::mlir::ValueRange":$args), [{
    build($_builder, $_state, result, callee,
          $_builder.getTypeArrayAttr(typeArgs), args);
  }]>];
  let assemblyFormat = [{
    $callee `` custom<TypeArgs>($typeArgs) `(` $args `)` attr-dict `:`
    functional-type($args, $result)
  }];
}

def Lam_ApplyOp : Lam_CallingOp<"apply"> {
  let summary = "Calls a closure";
  let description = [{
    A closure of a `forall` type takes type arguments. A call whose result is
    returned takes no stack.

    ```mlir
    %y = lam.apply %f(%x) : !lam.fn<(i64) -> i1>
    ```
  }];
  let arguments = (ins Lam_Callable:$callee, TypeArrayAttr:$typeArgs,
                       Variadic<AnyType>:$args);
  let results = (outs AnyType:$result);
  let builders = [OpBuilder<(ins "::mlir::Value":$callee,
      "::mlir::TypeRange":$typeArgs, "::mlir::ValueRange":$args)>];
  let assemblyFormat = [{
    $callee `` custom<TypeArgs>($typeArgs) `(` $args `)` attr-dict `:`
    custom<AppliedType>(ref($typeArgs), type($callee), type($args), type($result))
  }];
  let hasVerifier = 1;
  let hasCanonicalizeMethod = 1;
}

def Lam_LambdaOp : Lam_Op<"lambda", [Pure]> {
  let summary = "A closure that captures the values that its body uses";
  let description = [{
    The entry block takes the parameters. In a `recursive` lambda, the closure
    itself comes before them. A lambda with type parameters has a `forall`
    type; their names must differ from those of the enclosing parameters.

    ```mlir
    %add = lam.lambda : !lam.fn<(i64) -> i64> {
    ^bb0(%x: i64):
      %sum = arith.addi %x, %captured : i64
      lam.return %sum : i64
    }
    ```
  }];
  let arguments = (ins StrArrayAttr:$typeParams, UnitAttr:$recursive);
  let results = (outs Lam_Callable:$result);
  let regions = (region MinSizedRegion<1>:$body);
  let skipDefaultBuilders = 1;
  let builders = [
    // Also creates the entry block. `signature` uses the parameters by name.
    OpBuilder<(ins "FnType":$signature, CArg<"bool", "false">:$recursive,
                   CArg<"::mlir::ArrayAttr", "{}">:$typeParams)>
  ];
  let assemblyFormat = [{
    `` custom<TypeParams>($typeParams) (`recursive` $recursive^)? `:`
    type($result) attr-dict-with-keyword $body
  }];
  let extraClassDeclaration = [{
    /// The signature as the body sees it, with type parameters by name.
    FnType getSignature();
    /// The closure itself, in a recursive lambda.
    ::mlir::BlockArgument getSelf() { return getBody().getArgument(0); }
    ::mlir::Block::BlockArgListType getParams() {
      return getBody().getArguments().drop_front(getRecursive());
    }
  }];
  let hasVerifier = 1;
}

def Lam_ReturnOp : Lam_Op<"return", [Pure, Terminator, ReturnLike,
                                     HasParent<"LambdaOp">]> {
  let summary = "Returns from a lambda";
  let description = [{
    ```mlir
    lam.return %sum : i64
    ```
  }];
  let arguments = (ins AnyType:$value);
  let assemblyFormat = "$value attr-dict `:` type($value)";
  let hasVerifier = 1;
}

def Lam_ClosureOp : Lam_Op<"closure", [Pure, Lam_SymbolUser]> {
  let summary = "A function with its first arguments given";
  let description = [{
    Type parameters of the function that get no argument here become those of
    the resulting `forall` type.

    ```mlir
    %f = lam.closure @add(%n) : (i64) -> !lam.fn<(i64) -> i64>
    ```
  }];
  let arguments = (ins FlatSymbolRefAttr:$callee, TypeArrayAttr:$typeArgs,
                       Variadic<AnyType>:$captures);
  let results = (outs Lam_Callable:$result);
  let assemblyFormat = [{
    $callee `` custom<TypeArgs>($typeArgs) `(` $captures `)` attr-dict `:`
    functional-type($captures, $result)
  }];
}

def Lam_BundleOp : Lam_Op<"bundle", [Pure]> {
  let summary = "A generic closure as a list of its instances";
  let description = [{
    Monomorphisation gives every closure of one `forall` type the same entries:
    one for each list of type arguments that the program applies to that type.

    ```mlir
    %id = lam.bundle(%ofInt) : (!lam.fn<(i64) -> i64>) -> !identity
    ```
  }];
  let arguments = (ins Variadic<Lam_FnType>:$entries);
  let results = (outs Lam_ForallType:$result);
  let assemblyFormat =
      "`(` $entries `)` attr-dict `:` functional-type($entries, $result)";
}

def Lam_BundleGetOp : Lam_Op<"bundle.get", [NoMemoryEffect]> {
  let summary = "One instance of a generic closure";
  let description = [{
    ```mlir
    %ofInt = lam.bundle.get %id[0] : !identity -> !lam.fn<(i64) -> i64>
    ```
  }];
  let arguments = (ins Lam_ForallType:$bundle, I32Attr:$index);
  let results = (outs Lam_FnType:$result);
  let assemblyFormat = [{
    $bundle `[` $index `]` attr-dict `:` qualified(type($bundle)) `->`
    qualified(type($result))
  }];
}

def Lam_RuntimeCallOp
    : Lam_FallibleOp<"runtime_call", [AttrSizedOperandSegments]> {
  let summary = "Calls a function of the runtime";
  let description = [{
    The C function takes the current fiber, then the site if the call is
    `fallible`, then the arguments. A sequence is lent as a pointer and a
    length. The function returns a scalar directly and `tuple<>` as `void`. It
    writes any other result, which the caller then owns, through a last pointer;
    of a tuple that starts with a scalar, it returns that and writes the rest.
    A call that does not fit the runtime's declaration is refused.

    ```mlir
    %unit = lam.runtime_call "lamfork_print"(%s) : (!lam.string) -> tuple<>
    ```
  }];
  let arguments = !con((ins StrAttr:$callee, Variadic<AnyType>:$args,
                            UnitAttr:$fallible), siteArgument);
  let results = (outs AnyType:$result);
  let builders = [OpBuilder<(ins "::mlir::Type":$result, "::llvm::StringRef":$callee,
      "::mlir::ValueRange":$args, CArg<"bool", "false">:$fallible), [{
    build($_builder, $_state, result, callee, args, fallible, ::mlir::Value());
  }]>];
  let assemblyFormat = "(`fallible` $fallible^)? $callee `(` $args `)`"
      # siteFormat # "`:` functional-type($args, $result)";
  let extraClassDeclaration = "bool canFail() { return getFallible(); }";
  let hasVerifier = 1;
}

def Lam_ExternCallOp : Lam_Op<"extern_call"> {
  let summary = "Calls a C function";
  let description = [{
    The function runs on the worker's own stack. A sequence is lent as a pointer
    and a length, and a `tuple<>` is left out.

    ```mlir
    %y = lam.extern_call "cbrt"(%x) : (f64) -> f64
    ```
  }];
  let arguments = (ins StrAttr:$callee, Variadic<AnyType>:$args);
  let results = (outs AnyType:$result);
  let assemblyFormat =
      "$callee `(` $args `)` attr-dict `:` functional-type($args, $result)";
  let hasVerifier = 1;
}
