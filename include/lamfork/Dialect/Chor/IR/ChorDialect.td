// The `chor` dialect, and the base classes of its attributes, types and ops.

#ifndef LAMFORK_DIALECT_CHOR_IR_CHORDIALECT_TD
#define LAMFORK_DIALECT_CHOR_IR_CHORDIALECT_TD

include "mlir/IR/AttrTypeBase.td"
include "mlir/IR/OpBase.td"

def Chor_Dialect : Dialect {
  let name = "chor";
  let cppNamespace = "::lamfork::chor";
  let summary = "Typed choreographies that fork";
  let description = [{
    One program for all locations. Each value's type says who holds it, and each
    op says who acts. A type cannot mention an SSA value, so locations are names
    that a binder scopes: `chor.func`, `chor.lambda`, `chor.fork` and `chor.bind`.
    A name may not shadow another.

    The verifier of `chor.func` enforces the typing rules. Knowledge of choice, and
    who knows a name, are checked by `--chor-epp`.
  }];
  let dependentDialects = ["::lamfork::lam::LamDialect"];
  let useDefaultAttributePrinterParser = 1;
  let useDefaultTypePrinterParser = 1;
  let extraClassDeclaration = [{
  private:
    void registerAttributes();
    void registerTypes();
    void registerInliner();
  }];
}

class Chor_Attr<string name, string attrMnemonic> : AttrDef<Chor_Dialect, name> {
  let mnemonic = attrMnemonic;
}

class Chor_Type<string name, string typeMnemonic> : TypeDef<Chor_Dialect, name> {
  let mnemonic = typeMnemonic;
}

class Chor_Op<string mnemonic, list<Trait> traits = []> : Op<Chor_Dialect, mnemonic, traits>;

#endif // LAMFORK_DIALECT_CHOR_IR_CHORDIALECT_TD
