// RUN: lamfork-opt %s --split-input-file --verify-diagnostics

// expected-error @+1 {{expects lam.type_params to be an array of strings}}
func.func private @params() attributes {lam.type_params = [1]}

// -----

func.func @elements(%x: f64) {
  // expected-error @+1 {{expects elements of type 'i64', not 'f64'}}
  %0 = "lam.array.make"(%x) : (f64) -> !lam.array<i64>
  return
}

// -----

func.func @element(%s: !lam.string, %i: i64) {
  // expected-error @+1 {{element has the element type of array}}
  %0 = "lam.array.get"(%s, %i) : (!lam.string, i64) -> i8
  return
}

// -----

func.func @tuple(%t: tuple<i64>) {
  // expected-error @+1 {{the tuple has no such element}}
  %0 = lam.tuple.get %t[1] : tuple<i64>
  return
}

// -----

// expected-error @+1 {{expects one type for each field}}
"lam.struct"() <{sym_name = "S", typeParams = [], fieldNames = ["x"], fieldTypes = []}> : () -> ()

// -----

// expected-error @+1 {{expects one tuple type for each variant}}
lam.enum @E {"A": i64}

// -----

lam.struct @Box["T"] {"x": !lam.param<"T">}
func.func @arity(%box: !lam.data<@Box>) {
  // expected-error @+1 {{expects '!lam.data<@Box>' to be an instance of a lam.struct}}
  %0 = lam.struct.get %box[0] : !lam.data<@Box> -> i64
  return
}

// -----

lam.struct @S {}
func.func @kind(%s: !lam.data<@S>) {
  // expected-error @+1 {{expects '!lam.data<@S>' to be an instance of a lam.enum}}
  %0 = lam.variant.tag %s : !lam.data<@S>
  return
}

// -----

lam.struct @S {"x": i64}
func.func @field(%s: !lam.data<@S>) {
  // expected-error @+1 {{has no member 1}}
  %0:2 = lam.struct.take %s[1] : !lam.data<@S> -> i64
  return
}

// -----

lam.struct @Box["T"] {"x": !lam.param<"T">}
func.func @fieldType(%box: !lam.data<@Box[f64]>, %x: i64) {
  // expected-error @+1 {{expects member 0 to be 'f64', not 'i64'}}
  %0 = lam.struct.set %box[0], %x : !lam.data<@Box[f64]>, i64
  return
}

// -----

lam.struct @S {"x": i64, "y": i64}
func.func @count(%x: i64) {
  // expected-error @+1 {{expects 2 members}}
  %0 = lam.struct.make(%x) : (i64) -> !lam.data<@S>
  return
}

// -----

lam.enum @E {"A": tuple<>}
func.func @variant() {
  // expected-error @+1 {{has no variant 1}}
  %0 = lam.variant.make 1() : () -> !lam.data<@E>
  return
}

// -----

func.func @callee() {
  // expected-error @+1 {{expects @callee to be a function with one result}}
  %0 = lam.call @callee() : () -> i64
  return
}

// -----

func.func private @generic() -> i64 attributes {lam.type_params = ["T"]}
func.func @typeArgs() {
  // expected-error @+1 {{expects 1 type arguments}}
  %0 = lam.call @generic() : () -> i64
  return
}

// -----

func.func private @generic() -> !lam.param<"T"> attributes {lam.type_params = ["T"]}
func.func @signature() {
  // expected-error @+1 {{has the signature '!lam.fn<() -> i64>', but the callee has '!lam.fn<() -> f64>'}}
  %0 = lam.call @generic[f64]() : () -> i64
  return
}

// -----

func.func @applySyntax(%f: !lam.fn<() -> i64>) {
  // expected-error @+1 {{expected a closure type that takes 1 type arguments}}
  %0 = lam.apply %f[i64]() : !lam.fn<() -> i64>
  return
}

// -----

func.func @apply(%f: !lam.fn<() -> i64>) {
  // expected-error @+1 {{has the wrong number of type arguments}}
  %0 = "lam.apply"(%f) <{typeArgs = [i64]}> : (!lam.fn<() -> i64>) -> i64
  return
}

// -----

func.func @lambdaParams(%x: i64) {
  // expected-error @+1 {{has the wrong number of type parameters}}
  %0 = lam.lambda["T"] : !lam.fn<() -> i64> {
    lam.return %x : i64
  }
  return
}

// -----

func.func @lambdaBody(%x: i64) {
  // expected-error @+1 {{expects its body to take ('!lam.fn<() -> i64>')}}
  %0 = lam.lambda recursive : !lam.fn<() -> i64> {
    lam.return %x : i64
  }
  return
}

// -----

func.func @lambdaResult(%x: f64) {
  %0 = lam.lambda : !lam.fn<() -> i64> {
    // expected-error @+1 {{expects a value of type 'i64'}}
    lam.return %x : f64
  }
  return
}

// -----

func.func private @f() -> i64
func.func @captures(%x: i64) {
  // expected-error @+1 {{has more arguments than its function}}
  %0 = lam.closure @f(%x) : (i64) -> !lam.fn<() -> i64>
  return
}

// -----

func.func private @f(f64) -> i64
func.func @captureType(%x: i64) {
  // expected-error @+1 {{expects a capture of type 'f64'}}
  %0 = lam.closure @f(%x) : (i64) -> !lam.fn<() -> i64>
  return
}

// -----

func.func private @f() -> !lam.param<"T"> attributes {lam.type_params = ["T"]}
func.func @closureType() {
  // expected-error @+1 {{expects the result type '!lam.forall<1, <() -> !lam.bound<0, 0>>>'}}
  %0 = lam.closure @f() : () -> !lam.fn<() -> i64>
  return
}

// -----

func.func @argument(%t: tuple<i64, i64>) {
  // expected-error @+1 {{cannot pass 'tuple<i64, i64>' to C}}
  %0 = lam.runtime_call "f"(%t) : (tuple<i64, i64>) -> i64
  return
}

// -----

func.func @result() {
  // expected-error @+1 {{cannot return '!lam.string' from C}}
  %0 = lam.extern_call "f"() : () -> !lam.string
  return
}

// -----

func.func @set(%x: i64) {
  // expected-error @+1 {{expects names, sets or arrays of names, not 'i64'}}
  %0 = lam.locset(%x) : i64
  return
}

// -----

func.func private @init() -> f64
// expected-error @+1 {{expects an initialiser of type '() -> i64'}}
lam.global @g : i64 = @init

// -----

func.func @global() {
  // expected-error @+1 {{expects @missing to be a global of type 'i64'}}
  %0 = lam.global.get @missing : i64
  return
}

// -----

func.func @code() {
  // expected-error @+1 {{expects @code to be a function marked lam.entry}}
  %0 = lam.cell.new 0 @code()
  return
}

// -----

func.func @cellField(%cell: !lam.ref) {
  // expected-error @+1 {{the cell has no such field}}
  %0 = lam.cell.load %cell[1] : tuple<i64>
  return
}

// -----

lam.slot @s : f64
func.func @slot() {
  // expected-error @+1 {{expects @s to be a slot of type 'i64'}}
  %0 = lam.slot.load @s : i64
  return
}

// -----

func.func @format(%ok: i1, %x: i64, %site: !lam.site) {
  // expected-error @+1 {{expects one %ld for each of at most 3 arguments}}
  lam.check %ok, "%s"(%x) at %site
  return
}

// -----

// expected-error @below {{declares "A" twice}}
lam.locations ["A", "B", "A"]

// -----

lam.locations ["A"]
// expected-error @below {{must be the only list of locations}}
lam.locations ["B"]

// -----

lam.locations ["A"]
func.func @beyond() {
  // expected-error @below {{is beyond the 1 declared locations}}
  %0 = lam.loc.constant 1
  return
}

// -----

func.func @extraSite(%site: !lam.site, %text: !llvm.ptr, %n: i64) {
  // expected-error @below {{does not fit the runtime's declaration of `lamfork_print`}}
  lam.c_call "lamfork_print"(%site, %text, %n : !lam.site, !llvm.ptr, i64)
  return
}

// -----

func.func @tooLittleRoom(%n: i64) {
  // expected-error @below {{does not fit the runtime's declaration of `lamfork_format_int`}}
  %0 = lam.c_call "lamfork_format_int"(%n : i64) writes i64
  return
}

// -----

func.func @runtimeName() {
  // expected-error @below {{the runtime has that name}}
  lam.c_call extern "lamfork_init"()
  return
}

// -----

func.func @operands(%x: i8) {
  // expected-error @below {{expects two operands}}
  %0 = lam.arithmetic add %x : i8
  return
}

// -----

func.func @remainder(%x: f32) {
  // expected-error @below {{has no remainder of floats}}
  %0 = lam.arithmetic rem %x, %x : f32
  return
}

// -----

func.func @widths(%x: i8) {
  // expected-error @below {{expects integers of one width}}
  %0 = lam.sign_cast %x : i8 to ui16
  return
}

// -----

func.func @notBytes(%s: !lam.string) {
  // expected-error @below {{expects a string or an array of bytes}}
  %0 = lam.bytes_cast %s : !lam.string to !lam.array<i64>
  return
}

// -----

// expected-error @below {{expects lam.stage to be "flattened" or "counted"}}
module attributes {lam.stage = "done"} {}
