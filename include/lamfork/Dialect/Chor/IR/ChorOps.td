// The ops of the `chor` dialect.

#ifndef LAMFORK_DIALECT_CHOR_IR_CHOROPS_TD
#define LAMFORK_DIALECT_CHOR_IR_CHOROPS_TD

include "lamfork/Dialect/Chor/IR/ChorInterfaces.td"
include "lamfork/Dialect/Chor/IR/ChorTypes.td"
include "lamfork/Dialect/Lam/IR/LamTypes.td"
include "mlir/IR/OpAsmInterface.td"
include "mlir/IR/SymbolInterfaces.td"
include "mlir/Interfaces/CallInterfaces.td"
include "mlir/Interfaces/ControlFlowInterfaces.td"
include "mlir/Interfaces/FunctionInterfaces.td"
include "mlir/Interfaces/InferTypeOpInterface.td"
include "mlir/Interfaces/LoopLikeInterface.td"
include "mlir/Interfaces/SideEffectInterfaces.td"

/// An op in the body of a choreography, which defines the listed methods of
/// `BodyOpInterface` in C++.
class Chor_BodyOp<string mnemonic, list<Trait> traits = [], list<string> methods = []>
    : Chor_Op<mnemonic, traits # [
        DeclareOpInterfaceMethods<Chor_BodyOpInterface, methods>,
        ParentOneOf<["FuncOp", "LambdaOp", "ForkOp", "BindOp", "IfOp", "SwitchOp", "WhileOp"]>]>;

/// An op that only makes values, names or control flow.
class Chor_NoStepOp<string mnemonic, list<Trait> traits = [], list<string> methods = []>
    : Chor_BodyOp<mnemonic, traits, methods # ["isStep"]> {
  let extraClassDefinition = "bool $cppClass::isStep() { return false; }";
}

/// A step that only passes messages or control.
class Chor_NoIoOp<string mnemonic, list<Trait> traits = [], list<string> methods = []>
    : Chor_BodyOp<mnemonic, traits, methods # ["getActors", "mayDoIo"]> {
  let extraClassDefinition = "bool $cppClass::mayDoIo() { return false; }";
}

defvar Chor_Branches = DeclareOpInterfaceMethods<RegionBranchOpInterface>;

/// Whether two types agree depends on the names in scope, so that is left to
/// the typing rules.
defvar Chor_TypesAreCheckedInScope = [{
  bool areTypesCompatible(::mlir::Type, ::mlir::Type) { return true; }
}];

/// Arguments and results have no attributes of their own in the syntax, so
/// those that a pass sets are discardable.
defvar Chor_ArgumentAttributes = [{
  ::mlir::ArrayAttr getArgAttrsAttr() { return (*this)->getAttrOfType<::mlir::ArrayAttr>("arg_attrs"); }
  ::mlir::ArrayAttr getResAttrsAttr() { return (*this)->getAttrOfType<::mlir::ArrayAttr>("res_attrs"); }
  void setArgAttrsAttr(::mlir::ArrayAttr attrs) { (*this)->setAttr("arg_attrs", attrs); }
  void setResAttrsAttr(::mlir::ArrayAttr attrs) { (*this)->setAttr("res_attrs", attrs); }
  ::mlir::Attribute removeArgAttrsAttr() { return (*this)->removeAttr("arg_attrs"); }
  ::mlir::Attribute removeResAttrsAttr() { return (*this)->removeAttr("res_attrs"); }
}];

defvar Chor_CallInputs = Chor_ArgumentAttributes # [{
  ::mlir::Operation::operand_range getArgOperands() { return getInputs(); }
  ::mlir::MutableOperandRange getArgOperandsMutable() { return getInputsMutable(); }
}];

defvar Chor_CallsSymbol = Chor_CallInputs # [{
  ::mlir::CallInterfaceCallable getCallableForCallee() { return getCalleeAttr(); }
  void setCalleeFromCallable(::mlir::CallInterfaceCallable callee) {
    setCalleeAttr(::llvm::cast<::mlir::FlatSymbolRefAttr>(::llvm::cast<::mlir::SymbolRefAttr>(callee)));
  }
}];

defvar Chor_Yields = SingleBlockImplicitTerminator<"YieldOp">;
defvar Chor_Communicates = MemoryEffects<[MemRead, MemWrite]>;
defvar Chor_NameOrSet = AnyTypeOf<[Lam_LocType, Lam_LocSetType]>;

//===----------------------------------------------------------------------===//
// Declarations
//===----------------------------------------------------------------------===//

def Chor_FuncOp : Chor_Op<"func", [
    HasParent<"::mlir::ModuleOp">, IsolatedFromAbove, FunctionOpInterface, Chor_Yields,
    DeclareOpInterfaceMethods<SymbolUserOpInterface>]> {
  let summary = "a named choreography";
  let description = [{
    The team runs the body; everyone else skips a call. `@main` takes nothing, and
    its team is every declared location, or `all`.

    ```mlir
    chor.func @post[p: loc](%x: !chor.at<i64, {p}>) -> !chor.at<i64, {A, p}> team {A, p} {
      %0 = chor.send %x from p to {A} : !chor.at<i64, {p}>
      chor.yield %0 : !chor.at<i64, {A, p}>
    }
    ```
  }];
  let arguments = (ins SymbolNameAttr:$sym_name, TypeAttrOf<Chor_FnType>:$signature);
  let regions = (region SizedRegion<1>:$region);
  let assemblyFormat = "$sym_name `` custom<Function>($signature, $region) attr-dict-with-keyword";
  let extraClassDeclaration = Chor_ArgumentAttributes # [{
    FnType getFunctionType() { return getSignature(); }
    void setFunctionTypeAttr(::mlir::TypeAttr type) { setSignatureAttr(type); }
    ::mlir::Type cloneTypeWith(::mlir::TypeRange inputs, ::mlir::TypeRange results);
    ::llvm::ArrayRef<::mlir::Type> getArgumentTypes() { return getSignature().getInputs(); }
    ::llvm::ArrayRef<::mlir::Type> getResultTypes();
    ::mlir::Region *getCallableRegion() { return &getRegion(); }
    ::llvm::LogicalResult verifyBody();
    /// Whether it has the attribute `lam.prelude`, which its projections keep.
    bool isInPrelude() { return (*this)->hasAttr(lam::LamDialect::preludeAttrName); }
  }];
}

def Chor_EnumOp : Chor_Op<"enum", [
    HasParent<"::mlir::ModuleOp">, Symbol, DeclareOpInterfaceMethods<SymbolUserOpInterface>]> {
  let summary = "declares a choreographic enum";
  let description = [{
    Everyone in the set knows the variant, and each part of the payload lives at
    its own owners, who are inside that set.

    ```mlir
    chor.enum @Somewhere at {A, B} ["AtA", "AtB"]
        [tuple<!chor.at<i64, {A}>>, tuple<!chor.at<i64, {B}>>]
    ```
  }];
  let arguments = (ins SymbolNameAttr:$sym_name, Chor_GenericsAttr:$generics,
                       Chor_SetAttr:$owners, StrArrayAttr:$variants,
                       TypedArrayAttrBase<TypeAttrOf<Chor_TupleType>, "payloads">:$payloads);
  let assemblyFormat = [{
    $sym_name `` custom<Generics>($generics) `at` custom<Set>($owners) $variants $payloads attr-dict
  }];
  let hasVerifier = 1;
  let extraClassDeclaration = [{
    ::llvm::SmallVector<GenericAttr> getParameters();
    /// The payload of a variant of `instance`.
    ::mlir::TupleType getPayload(EnumType instance, unsigned variant);
  }];
}

def Chor_YieldOp : Chor_NoStepOp<"yield", [
    Pure, Terminator, DeclareOpInterfaceMethods<RegionBranchTerminatorOpInterface>]> {
  let summary = "ends a choreographic region";
  let description = [{
    ```mlir
    chor.yield %0 : !chor.at<i64, {A}>
    ```
  }];
  let arguments = (ins Variadic<Chor_AnyType>:$values);
  let builders = [OpBuilder<(ins), "build($_builder, $_state, ::mlir::ValueRange());">];
  let assemblyFormat = "attr-dict ($values^ `:` qualified(type($values)))?";
}

//===----------------------------------------------------------------------===//
// Local computations
//===----------------------------------------------------------------------===//

def Chor_LocalOp : Chor_BodyOp<"local",
    [IsolatedFromAbove, DeclareOpInterfaceMethods<MemoryEffectsOpInterface>],
    ["forEachNameInAttributes", "isStep", "getActors", "mayDoIo", "hindersFusion"]> {
  let summary = "a computation that each holder of the result runs";
  let description = [{
    The region is local code. It sees the operands, which those who run it must
    hold, as plain values. If the result is at `each` member, they may have
    values of their own among the operands. Only such a computation, or one at one
    location, may be `io`; the passes trust that one without the word does none.

    A `derived` computation is a literal, or takes a value apart. It cannot fail
    and is not a step, so the merge ignores it unless its value is used.

    ```mlir
    %1 = chor.local (%x = %0 : !chor.at<i64, {A, B}>) -> !chor.at<i64, {B}> {
      %y = arith.addi %x, %x : i64
      chor.result %y : i64
    }
    ```
  }];
  let arguments = (ins Variadic<Chor_AtType>:$inputs, UnitAttr:$io, UnitAttr:$derived);
  let results = (outs Chor_AtType:$result);
  let regions = (region MinSizedRegion<1>:$region);
  let assemblyFormat = [{
    oilist(`io` $io | `derived` $derived)
    custom<Computation>($inputs, type($inputs), type($result), $region) attr-dict-with-keyword
  }];
  let hasVerifier = 1;
  let hasRegionVerifier = 1;
}

def Chor_ResultOp : Chor_Op<"result", [HasParent<"LocalOp">, Pure, Terminator]> {
  let summary = "ends a local computation";
  let description = [{
    ```mlir
    chor.result %y : i64
    ```
  }];
  let arguments = (ins AnyType:$value);
  let assemblyFormat = "$value attr-dict `:` type($value)";
  let hasVerifier = 1;
}

def Chor_NameOp : Chor_NoStepOp<"name", [Pure]> {
  let summary = "a location or set variable as a local value";
  let description = [{
    Every holder of the result must know the name.

    ```mlir
    %0 = chor.name w : !chor.at<!lam.loc, {l}>
    ```
  }];
  let arguments = (ins StrAttr:$named);
  let results = (outs Chor_Located<Chor_NameOrSet>:$result);
  let assemblyFormat = "custom<Name>($named) attr-dict `:` qualified(type($result))";
}

//===----------------------------------------------------------------------===//
// Messages
//===----------------------------------------------------------------------===//

def Chor_SendOp : Chor_NoIoOp<"send", [InferTypeOpAdaptor, Chor_Communicates]> {
  let summary = "sends a value";
  let description = [{
    The sender, who holds the value, delivers it once to each recipient but
    itself. The result is held by the old holders and the recipients.

    ```mlir
    %1 = chor.send %0 from A to {B, C} : !chor.at<i64, {A}>
    ```
  }];
  let arguments = (ins Chor_SharedType:$value, StrAttr:$sender, Chor_SetAttr:$recipients);
  let results = (outs Chor_AtType:$result);
  let assemblyFormat = [{
    $value `from` custom<Name>($sender) `to` custom<Set>($recipients) attr-dict
    `:` qualified(type($value))
  }];
}

def Chor_JoinedSendOp : Chor_NoIoOp<"joined_send", [InferTypeOpAdaptor, Chor_Communicates]> {
  let summary = "sends several values as one message";
  let description = [{
    Each result is what a `chor.send` of that operand would give.

    ```mlir
    %2:2 = chor.joined_send %0, %1 from A to {B} : !chor.at<i64, {A}>, !chor.at<f64, {A, C}>
    ```
  }];
  let arguments = (ins Variadic<Chor_SharedType>:$values, StrAttr:$sender, Chor_SetAttr:$recipients);
  let results = (outs Variadic<Chor_AtType>:$results);
  let assemblyFormat = [{
    $values `from` custom<Name>($sender) `to` custom<Set>($recipients) attr-dict
    `:` qualified(type($values))
  }];
  let hasVerifier = 1;
}

def Chor_InheritOp : Chor_NoStepOp<"inherit", [InferTypeOpAdaptor, Pure]> {
  let summary = "lets a thread start with a value of its parent";
  let description = [{
    The parent holds the value before it forks the thread. The result is held by
    the old holders and the thread, with no message.

    ```mlir
    %1 = chor.inherit %0 by w : !chor.at<i64, {l}>
    ```
  }];
  let arguments = (ins Chor_SharedType:$value, StrAttr:$thread);
  let results = (outs Chor_AtType:$result);
  let assemblyFormat = "$value `by` custom<Name>($thread) attr-dict `:` qualified(type($value))";
}

def Chor_SelectOp : Chor_NoIoOp<"select", [Chor_Communicates], ["forEachNameInAttributes"]> {
  let summary = "tells others which way the sender went";
  let description = [{
    A label that starts with `#` comes from a `notify`.

    ```mlir
    chor.select "Accept" from A to {B}
    ```
  }];
  let arguments = (ins StrAttr:$label, StrAttr:$sender, Chor_SetAttr:$recipients);
  let assemblyFormat = "$label `from` custom<Name>($sender) `to` custom<Set>($recipients) attr-dict";
}

//===----------------------------------------------------------------------===//
// Binders of names
//===----------------------------------------------------------------------===//

def Chor_ForkOp : Chor_NoIoOp<"fork", [Chor_Yields, NoRegionArguments, Chor_Branches],
                              ["forEachNameInAttributes"]> {
  let summary = "starts a thread that lives for a region";
  let description = [{
    The parent starts the thread and tells a set its name. The thread does its
    part of the region and ends. Its name may not appear in the results.

    With a `count`, which the parent holds, it starts that many threads, or none,
    and the name is their set.

    ```mlir
    %0 = chor.fork w by l tells {} -> !chor.at<i64, {l}> {
      %1 = chor.send %x from l to {w} : !chor.at<i64, {l}>
      chor.yield %x : !chor.at<i64, {l}>
    }
    chor.fork W by l tells {A} count %n : !chor.at<i64, {l}> {
      chor.select "Go" from A to {W}
    }
    ```
  }];
  let arguments = (ins StrAttr:$thread, StrAttr:$parent, Chor_SetAttr:$told,
                       Optional<Chor_Located<I64>>:$count);
  let results = (outs Variadic<Chor_AnyType>:$results);
  let regions = (region SizedRegion<1>:$region);
  let assemblyFormat = [{
    custom<Name>($thread) `by` custom<Name>($parent) `tells` custom<Set>($told)
    (`count` $count^ `:` qualified(type($count)))?
    (`->` qualified(type($results))^)? $region attr-dict-with-keyword
  }];
  let extraClassDeclaration = Chor_TypesAreCheckedInScope # [{
    Kind getKind() { return getCount() ? Kind::LocSet : Kind::Loc; }
  }];
}

def Chor_BindOp : Chor_NoStepOp<"bind",
    [Chor_Yields, NoRegionArguments, Chor_Branches, RecursiveMemoryEffects],
    ["forEachNameInAttributes"]> {
  let summary = "names the location or set that a value picks";
  let description = [{
    This is `let loc` or `let locset`, by the operand's type. The candidates must
    hold the operand, and it must name none but them. The name may not appear in
    the results.

    ```mlir
    chor.bind v = %0 in {A, B} : !chor.at<!lam.loc, {A, B, C}> {
      chor.select "Picked" from C to {v}
    }
    ```
  }];
  let arguments = (ins StrAttr:$bound, Chor_Located<Chor_NameOrSet>:$value,
                       Chor_SetAttr:$candidates);
  let results = (outs Variadic<Chor_AnyType>:$results);
  let regions = (region SizedRegion<1>:$region);
  let assemblyFormat = [{
    custom<Name>($bound) `=` $value `in` custom<Set>($candidates) `:` qualified(type($value))
    (`->` qualified(type($results))^)? $region attr-dict-with-keyword
  }];
  let extraClassDeclaration = Chor_TypesAreCheckedInScope # [{
    Kind getKind();
  }];
}

//===----------------------------------------------------------------------===//
// Control flow
//===----------------------------------------------------------------------===//

def Chor_IfOp : Chor_NoStepOp<"if",
    [Chor_Yields, NoRegionArguments, Chor_Branches, RecursiveMemoryEffects]> {
  let summary = "branches on a located truth value";
  let description = [{
    The holders of the condition know the branch. Everyone else must do the same
    in both until a `chor.select` tells them apart.

    ```mlir
    chor.if %c : !chor.at<i1, {A}> {
      chor.select "Yes" from A to {B}
    } else {
      chor.select "No" from A to {B}
    }
    ```
  }];
  let arguments = (ins Chor_Located<I1>:$condition);
  let results = (outs Variadic<Chor_AnyType>:$results);
  let regions = (region SizedRegion<1>:$thenRegion, SizedRegion<1>:$elseRegion);
  let assemblyFormat = [{
    $condition `:` qualified(type($condition)) (`->` qualified(type($results))^)?
    $thenRegion `else` $elseRegion attr-dict-with-keyword
  }];
  let extraClassDeclaration = Chor_TypesAreCheckedInScope;
}

def Chor_SwitchOp : Chor_NoStepOp<"switch",
    [Chor_Yields, NoRegionArguments, Chor_Branches, RecursiveMemoryEffects]> {
  let summary = "branches on the located number of an arm";
  let description = [{
    Like `chor.if`, with any number of arms. A number out of range takes the last.

    ```mlir
    chor.switch %arm : !chor.at<i64, {A}> {
      chor.select "First" from A to {B}
    }, {
      chor.select "Other" from A to {B}
    }
    ```
  }];
  let arguments = (ins Chor_Located<I64>:$condition);
  let results = (outs Variadic<Chor_AnyType>:$results);
  let regions = (region VariadicRegion<SizedRegion<1>>:$arms);
  let assemblyFormat = [{
    $condition `:` qualified(type($condition)) (`->` qualified(type($results))^)?
    $arms attr-dict-with-keyword
  }];
  let extraClassDeclaration = Chor_TypesAreCheckedInScope;
  let hasVerifier = 1;
}

def Chor_WhileOp : Chor_NoStepOp<"while", [
    SingleBlock, DeclareOpInterfaceMethods<LoopLikeOpInterface>,
    DeclareOpInterfaceMethods<RegionBranchOpInterface, ["getEntrySuccessorOperands"]>]> {
  let summary = "loops while a located truth value holds";
  let description = [{
    Both regions take the loop's state as their arguments. The first yields the
    condition and then the state; the second yields the state. Whoever has a step
    in either must hold the condition.

    ```mlir
    %1 = chor.while (%0 : !chor.at<i64, {A}>) {
    ^bb0(%n: !chor.at<i64, {A}>):
      chor.yield %more, %n : !chor.at<i1, {A}>, !chor.at<i64, {A}>
    } do {
    ^bb0(%n: !chor.at<i64, {A}>):
      chor.yield %next : !chor.at<i64, {A}>
    }
    ```
  }];
  let arguments = (ins Variadic<Chor_AnyType>:$inits);
  let results = (outs Variadic<Chor_AnyType>:$results);
  let regions = (region SizedRegion<1>:$before, SizedRegion<1>:$after);
  let assemblyFormat = [{
    (` ` `(` $inits^ `:` qualified(type($inits)) `)`)? `` custom<SameTypes>(ref(type($inits)), type($results))
    $before `do` $after attr-dict-with-keyword
  }];
  let hasVerifier = 1;
  let extraClassDeclaration = Chor_TypesAreCheckedInScope # [{
    ::mlir::TypedValue<AtType> getCondition();
    ::mlir::Block::BlockArgListType getRegionIterArgs() { return getBefore().getArguments(); }
  }];
}

//===----------------------------------------------------------------------===//
// Calls and closures
//===----------------------------------------------------------------------===//

def Chor_CallOp : Chor_NoIoOp<"call", [CallOpInterface], ["forEachNameInAttributes"]> {
  let summary = "calls a named choreography";
  let description = [{
    ```mlir
    %1 = chor.call @total[{w}, i64](%0) : (!chor.at<!lam.array<i64>, {w}>) -> !chor.at<i64, {w}>
    ```
  }];
  let arguments = (ins FlatSymbolRefAttr:$callee, Chor_ArgumentsAttr:$arguments,
                       Variadic<Chor_AnyType>:$inputs);
  let results = (outs Chor_AnyType:$result);
  let assemblyFormat = [{
    $callee `` custom<Arguments>($arguments) `(` $inputs `)` attr-dict
    `:` functional-type($inputs, $result)
  }];
  let extraClassDeclaration = Chor_CallsSymbol;
}

def Chor_RunOp : Chor_Op<"run", [CallOpInterface, DeclareOpInterfaceMethods<SymbolUserOpInterface>]> {
  let summary = "calls a choreography from local code";
  let description = [{
    The callee has one `loc` parameter, which is its whole team and which the
    running location plays. Its other parameters are local types, and get the
    type arguments. Its inputs and its result are located there, or are tuples of
    such; the caller sees them as plain values.

    If the callee does io, or could show the order of its threads, the
    `chor.local` that leads to the call must be `io`.

    ```mlir
    %sum = chor.run @total[i64](%xs) : (!lam.array<i64>) -> i64
    ```
  }];
  let arguments = (ins FlatSymbolRefAttr:$callee, TypeArrayAttr:$typeArgs,
                       Variadic<AnyType>:$inputs);
  let results = (outs AnyType:$result);
  let builders = [OpBuilder<(ins "::mlir::Type":$result, "::llvm::StringRef":$callee,
      "::mlir::TypeRange":$typeArgs, "::mlir::ValueRange":$inputs), [{
    build($_builder, $_state, result, callee, $_builder.getTypeArrayAttr(typeArgs), inputs);
  }]>];
  let assemblyFormat = [{
    $callee `` custom<Arguments>($typeArgs) `(` $inputs `)` attr-dict
    `:` functional-type($inputs, $result)
  }];
  let extraClassDeclaration = Chor_CallsSymbol;
}

def Chor_LambdaOp : Chor_NoStepOp<"lambda", [Chor_Yields, NoMemoryEffect]> {
  let summary = "a choreography as a value";
  let description = [{
    The body captures implicitly, and its team is finite. With `as`, it can refer
    to itself.

    ```mlir
    %0 = chor.lambda as %again (%x: !chor.at<i64, {A}>) -> tuple<> team {A} {
      %1 = chor.apply %again(%x)
          : (!chor.fn<(!chor.at<i64, {A}>) -> tuple<> team {A}>, !chor.at<i64, {A}>) -> tuple<>
      chor.yield %1 : tuple<>
    }
    ```
  }];
  let results = (outs Chor_FnType:$result);
  let regions = (region SizedRegion<1>:$region);
  let assemblyFormat = "custom<Closure>(type($result), $region) attr-dict-with-keyword";
  let extraClassDeclaration = [{
    /// Whether the block has the closure itself as an argument after the inputs.
    bool isRecursive() {
      return getBody()->getNumArguments() > getType().getInputs().size();
    }
  }];
}

def Chor_ApplyOp : Chor_NoIoOp<"apply", [CallOpInterface], ["forEachNameInAttributes"]> {
  let summary = "calls a choreography that is a value";
  let description = [{
    ```mlir
    %2 = chor.apply %0[{A}, i64](%1)
        : (!chor.fn<[p: loc, T: type](!chor.at<!lam.param<"T">, {p}>) -> tuple<> team {p}>,
           !chor.at<i64, {A}>) -> tuple<>
    ```
  }];
  let arguments = (ins Chor_FnType:$callee, Chor_ArgumentsAttr:$arguments,
                       Variadic<Chor_AnyType>:$inputs);
  let results = (outs Chor_AnyType:$result);
  let assemblyFormat = [{
    $callee `` custom<Arguments>($arguments) `(` $inputs `)` attr-dict
    `:` functional-type(operands, $result)
  }];
  let extraClassDeclaration = Chor_CallInputs # [{
    ::mlir::CallInterfaceCallable getCallableForCallee() { return getCallee(); }
    void setCalleeFromCallable(::mlir::CallInterfaceCallable callee) {
      getCalleeMutable().assign(::llvm::cast<::mlir::Value>(callee));
    }
  }];
}

//===----------------------------------------------------------------------===//
// Values
//===----------------------------------------------------------------------===//

def Chor_NarrowOp : Chor_NoStepOp<"narrow", [Pure]> {
  let summary = "lets some holders forget a value";
  let description = [{
    It also turns a located unit into `tuple<>`, and works inside tuples.

    ```mlir
    %1 = chor.narrow %0 : !chor.at<i64, {A, B}> to !chor.at<i64, {B}>
    ```
  }];
  let arguments = (ins Chor_AnyType:$value);
  let results = (outs Chor_AnyType:$result);
  let assemblyFormat = "$value attr-dict `:` type($value) `to` type($result)";
}

def Chor_UnreachableOp : Chor_NoStepOp<"unreachable", [Pure]> {
  let summary = "the result of a branch on a value that cannot exist";
  let description = [{
    No run may reach it.

    ```mlir
    %0 = chor.unreachable : !chor.at<i64, {A}>
    ```
  }];
  let results = (outs Chor_AnyType:$result);
  let assemblyFormat = "attr-dict `:` type($result)";
}

def Chor_PackOp : Chor_NoStepOp<"pack", [Pure, InferTypeOpAdaptor]> {
  let summary = "makes a tuple of choreographic values";
  let description = [{
    ```mlir
    %unit = chor.pack ()
    %pair = chor.pack (%0, %1 : !chor.at<i64, {A}>, !chor.at<i64, {B}>)
    ```
  }];
  let arguments = (ins Variadic<Chor_AnyType>:$parts);
  let results = (outs Chor_TupleType:$result);
  let assemblyFormat = "` ` `(` ($parts^ `:` qualified(type($parts)))? `)` attr-dict";
}

def Chor_UnpackOp : Chor_NoStepOp<"unpack", [Pure, InferTypeOpAdaptor]> {
  let summary = "takes a tuple of choreographic values apart";
  let description = [{
    ```mlir
    %0:2 = chor.unpack %pair : tuple<!chor.at<i64, {A}>, !chor.at<i64, {B}>>
    ```
  }];
  let arguments = (ins Chor_TupleType:$tuple);
  let results = (outs Variadic<Chor_AnyType>:$parts);
  let assemblyFormat = "$tuple attr-dict `:` type($tuple)";
}

def Chor_VariantOp : Chor_NoStepOp<"variant", [Pure]> {
  let summary = "makes a value of a choreographic enum";
  let description = [{
    ```mlir
    %1 = chor.variant 0 (%0) : (!chor.at<i64, {A}>) -> !chor.enum<@Somewhere, {A, B}>
    ```
  }];
  let arguments = (ins I32Attr:$variant, Variadic<Chor_AnyType>:$payload);
  let results = (outs Chor_EnumType:$result);
  let assemblyFormat = "$variant ` ` `(` $payload `)` attr-dict `:` functional-type($payload, $result)";
}

def Chor_TagOp : Chor_NoStepOp<"tag", [Pure, InferTypeOpAdaptor]> {
  let summary = "the number of an enum's variant, held by the enum's set";
  let description = [{
    ```mlir
    %1 = chor.tag %0 : !chor.enum<@Somewhere, {A, B}>
    ```
  }];
  let arguments = (ins Chor_EnumType:$value);
  let results = (outs Chor_AtType:$result);
  let assemblyFormat = "$value attr-dict `:` qualified(type($value))";
}

def Chor_PayloadOp : Chor_NoStepOp<"payload", [NoMemoryEffect]> {
  let summary = "the payload of an enum that is known to be of one variant";
  let description = [{
    ```mlir
    %1 = chor.payload 0 of %0 : (!chor.enum<@Somewhere, {A, B}>) -> !chor.at<i64, {A}>
    ```
  }];
  let arguments = (ins I32Attr:$variant, Chor_EnumType:$value);
  let results = (outs Variadic<Chor_AnyType>:$parts);
  let assemblyFormat = "$variant `of` $value attr-dict `:` functional-type($value, $parts)";
}

include "lamfork/Dialect/Chor/IR/ChorGroupOps.td"

#endif // LAMFORK_DIALECT_CHOR_IR_CHOROPS_TD
