// What the upstream dialects lack for numbers. Part of LamOps.td.

def Lam_Number : Type<CPred<"::lamfork::lam::isNumber($_self)">, "number">;
def Lam_GenericNumber : AnyTypeOf<[Lam_Number, Lam_ParamType]>;

def Lam_ArithmeticKind : I32EnumAttr<"ArithmeticKind", "operation on numbers", [
    I32EnumAttrCase<"Add", 0, "add">, I32EnumAttrCase<"Sub", 1, "sub">,
    I32EnumAttrCase<"Mul", 2, "mul">, I32EnumAttrCase<"Div", 3, "div">,
    I32EnumAttrCase<"Rem", 4, "rem">, I32EnumAttrCase<"Min", 5, "min">,
    I32EnumAttrCase<"Max", 6, "max">, I32EnumAttrCase<"Neg", 7, "neg">,
    I32EnumAttrCase<"Abs", 8, "abs">]> {
  let cppNamespace = "::lamfork::lam";
}

def Lam_ArithmeticOp : Lam_Op<"arithmetic", [SameOperandsAndResultType,
    DeclareOpInterfaceMethods<MemoryEffectsOpInterface>]> {
  let summary = "Computes on numbers of any type";
  let description = [{
    The type may be a parameter; monomorphisation picks the ops for its
    argument. Integers wrap, and their `div` and `rem` fail for a divisor of
    zero. Floats have no `rem`. `min` and `max` give their first operand unless
    the second is beyond it. `neg` and `abs` take one operand.

    ```mlir
    %product = lam.arithmetic mul %a, %b : ui8
    ```
  }];
  let arguments = (ins Lam_ArithmeticKind:$kind, Variadic<Lam_GenericNumber>:$args);
  let results = (outs Lam_GenericNumber:$result);
  let hasCustomAssemblyFormat = 1;
  let hasVerifier = 1;
}

def Lam_ConvertOp : Lam_Op<"convert", [Pure]> {
  let summary = "Converts a number to another type";
  let description = [{
    Between integers it wraps. From a float to an integer it goes toward zero,
    saturates, and gives 0 for NaN. To a float it rounds to nearest.

    ```mlir
    %byte = lam.convert %x : f64 to ui8
    ```
  }];
  let arguments = (ins Lam_GenericNumber:$value);
  let results = (outs Lam_GenericNumber:$result);
  let assemblyFormat = "$value attr-dict `:` type($value) `to` type($result)";
  let hasFolder = 1;
}

def Lam_SignCastOp : Lam_Op<"sign_cast", [Pure]> {
  let summary = "The same bits as an unsigned or a signless integer";
  let description = [{
    `arith` takes only signless integers.

    ```mlir
    %bits = lam.sign_cast %byte : ui8 to i8
    ```
  }];
  let arguments = (ins Lam_Number:$value);
  let results = (outs Lam_Number:$result);
  let assemblyFormat = "$value attr-dict `:` type($value) `to` type($result)";
  let hasVerifier = 1;
  let hasFolder = 1;
}

class Lam_DivisionOp<string mnemonic> : Lam_FallibleOp<mnemonic> {
  let arguments = !con((ins I64:$lhs, I64:$rhs, UnitAttr:$isUnsigned), siteArgument);
  let results = (outs I64:$result);
  let builders = [OpBuilder<(ins "::mlir::Value":$lhs, "::mlir::Value":$rhs,
                                 CArg<"bool", "false">:$isUnsigned),
      "build($_builder, $_state, lhs, rhs, isUnsigned, ::mlir::Value());">];
  let assemblyFormat = "(`unsigned` $isUnsigned^)? $lhs `,` $rhs" # siteFormat;
  let hasCanonicalizeMethod = 1;
}

def Lam_DivOp : Lam_DivisionOp<"div"> {
  let summary = "Checked integer division";
  let description = [{
    Rounds toward zero and wraps. Fails if the divisor is zero.

    ```mlir
    %quotient = lam.div %a, %b
    ```
  }];
}

def Lam_RemOp : Lam_DivisionOp<"rem"> {
  let summary = "The remainder of `lam.div`";
  let description = [{
    ```mlir
    %remainder = lam.rem unsigned %a, %b
    ```
  }];
}
