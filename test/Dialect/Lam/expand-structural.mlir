// RUN: lamfork-opt %s --lam-monomorphize --split-input-file --verify-diagnostics | FileCheck %s

// CHECK-LABEL: func.func @leaves(
// CHECK:         lam.string.equal %arg0, %arg0
// CHECK:         arith.cmpf uno, %arg1, %arg1
// CHECK:         lam.runtime_call "lamfork_hash_bytes"(%arg0)
// CHECK:         %[[QUOTED:.*]] = lam.runtime_call "lamfork_quote"(%arg0)
// CHECK:         lam.array.append %arg0, %[[QUOTED]]
// CHECK:         %[[MESSAGE:.*]] = lam.string "functions cannot be compared"
// CHECK:         lam.panic %[[MESSAGE]] : i1
func.func @leaves(%s: !lam.string, %x: f64, %f: !lam.fn<() -> i64>) -> i1 {
  %0 = lam.equal %s, %s : !lam.string
  %1 = lam.compare %x, %x : f64
  %2 = lam.hash %s : !lam.string
  %3 = lam.format quoted %s, %s : !lam.string
  %4 = lam.equal %f, %f : !lam.fn<() -> i64>
  return %4 : i1
}

// -----

// A recursive type gets one function, which ends in a tail call of itself.

// CHECK-LABEL: func.func @recursive(
// CHECK:         lam.call @[[EQUAL:equal[.0-9]*]](
// CHECK:         lam.call @[[EQUAL]](
// CHECK:       func.func private @[[EQUAL]]({{.*}} attributes {lam.prelude}
// CHECK:         %[[REST:.*]] = lam.call @[[EQUAL]](
// CHECK-NEXT:    return %[[REST]]
lam.enum @List["T"] {"Nil": tuple<>, "Cons": tuple<!lam.param<"T">, !lam.data<@List[!lam.param<"T">]>>}

func.func @recursive(%a: !lam.data<@List[i64]>, %b: !lam.data<@List[i64]>) -> i1 {
  %0 = lam.equal %a, %b : !lam.data<@List[i64]>
  %1 = lam.equal %b, %a : !lam.data<@List[i64]>
  return %1 : i1
}

// -----

// CHECK-LABEL: func.func @replaced(
// CHECK:         lam.call @{{"?}}hashBox
lam.struct @Box["T"] {"item": !lam.param<"T">} attributes {lam.structural = {hash = @hashBox}}

func.func private @hashBox(%box: !lam.data<@Box[!lam.param<"T">]>) -> i64 attributes {lam.type_params = ["T"]} {
  %0 = arith.constant 0 : i64
  return %0 : i64
}

func.func @replaced(%box: !lam.data<@Box[f64]>) -> i64 {
  %0 = lam.hash %box : !lam.data<@Box[f64]>
  return %0 : i64
}

// -----

lam.struct @Box {"item": i64} attributes {lam.structural = {hash = @missing}}

func.func @badReplacement(%box: !lam.data<@Box>) -> i64 {
  // expected-error @below {{cannot be replaced by @missing, which is not a function of the same type}}
  %0 = lam.hash %box : !lam.data<@Box>
  return %0 : i64
}

// -----

func.func @undeclared(%box: !lam.data<@Box>) -> i64 {
  // expected-error @below {{is applied to the undeclared type}}
  %0 = lam.hash %box : !lam.data<@Box>
  return %0 : i64
}

// -----

func.func @foreign(%x: i7) -> i64 {
  // expected-error @below {{is not defined on the type 'i7'}}
  %0 = lam.hash %x : i7
  return %0 : i64
}
