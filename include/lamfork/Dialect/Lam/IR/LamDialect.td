// The lam dialect and the base classes of its definitions.

#ifndef LAMFORK_DIALECT_LAM_IR_LAMDIALECT_TD
#define LAMFORK_DIALECT_LAM_IR_LAMDIALECT_TD

include "mlir/IR/OpBase.td"

def Lam_Dialect : Dialect {
  let name = "lam";
  let cppNamespace = "::lamfork::lam";
  let summary = "The values of lamfork's local layer";
  let description = [{
    Arrays, strings, records, variants, closures and location names. Scalars
    and control flow use `arith`, `math`, `cf`, `scf` and `func`.

    Values never alias: an update gives a new value. The lowering decides how
    each type is stored, inserts reference counts, and updates in place when
    nothing else can see the old value.

    A function is a `func.func` with one result. It may have the attributes
    `lam.type_params`, the names of its type parameters, and `lam.prelude`,
    which makes its run-time errors name the place of its caller. One that is
    `lam.overwrites` takes a container, a key and a value, and gives the container.
    It does not look at the value, and a second call with the key leaves no trace
    of the first.

    A struct may have the attribute `lam.structural`, a dictionary from `equal`,
    `compare`, `hash` and `format` to functions with the struct's type
    parameters. They replace those ops on that struct. `equal_total` and
    `compare_total`, if given, replace the `total` forms.

    Signed numbers are `i8` to `i64`, unsigned ones `ui8` to `ui64`, and floats
    `f32` and `f64`.

    The passes note their progress in the module's attribute `lam.stage`, so that
    a pipeline can be resumed, and one that skips a pass is refused.

    An op marked `unchecked`, a cut and the ops on cells and buffers trust their
    operands, as the LLVM dialect does.

    An op of another dialect consumes its operands and owns its results.
  }];
  let useDefaultTypePrinterParser = 1;
  let hasConstantMaterializer = 1;
  let hasOperationAttrVerify = 1;
  let dependentDialects = ["::mlir::arith::ArithDialect",
                           "::mlir::cf::ControlFlowDialect",
                           "::mlir::func::FuncDialect",
                           "::mlir::ub::UBDialect",
                           "::mlir::LLVM::LLVMDialect"];
  let extraClassDeclaration = [{
    static constexpr ::llvm::StringLiteral typeParamsAttrName =
        "lam.type_params";
    static constexpr ::llvm::StringLiteral preludeAttrName = "lam.prelude";
    static constexpr ::llvm::StringLiteral overwritesAttrName = "lam.overwrites";
    static constexpr ::llvm::StringLiteral structuralAttrName = "lam.structural";
    static constexpr ::llvm::StringLiteral stageAttrName = "lam.stage";

  private:
    void registerInlining();
    void registerTypes();
    void registerMemoryOps();

  public:
  }];
}

class Lam_Op<string mnemonic, list<Trait> traits = []>
    : Op<Lam_Dialect, mnemonic, traits>;

#endif // LAMFORK_DIALECT_LAM_IR_LAMDIALECT_TD
