// RUN: lamfork-opt %s --split-input-file --verify-diagnostics --lam-outline-lambdas | FileCheck %s

// A value is captured once, and a constant not at all.
// CHECK-LABEL: func @captures(
// CHECK-SAME:    %[[N:.*]]: i64)
// CHECK-NEXT:    lam.closure @captures.lambda(%[[N]])
// CHECK-LABEL: func private @captures.lambda(
// CHECK-SAME:    %[[N:.*]]: i64, %{{.*}}: f64)
// CHECK-NEXT:    arith.constant 1
// CHECK-NEXT:    arith.muli %[[N]], %[[N]]
func.func @captures(%n: i64) -> !lam.fn<(f64) -> i64> {
  %one = arith.constant 1 : i64
  %f = lam.lambda : !lam.fn<(f64) -> i64> {
  ^bb0(%x: f64):
    %square = arith.muli %n, %n : i64
    %sum = arith.addi %square, %one : i64
    lam.return %sum : i64
  }
  return %f : !lam.fn<(f64) -> i64>
}

// -----

// CHECK-LABEL: func private @recursive.lambda(
// CHECK-SAME:    %[[N:.*]]: i64, %{{.*}}: i64)
// CHECK-NEXT:    lam.call @recursive.lambda(%[[N]], %[[N]])
func.func @recursive(%n: i64) -> !lam.fn<(i64) -> i64> {
  %f = lam.lambda recursive : !lam.fn<(i64) -> i64> {
  ^bb0(%self: !lam.fn<(i64) -> i64>, %x: i64):
    %0 = lam.apply %self(%n) : !lam.fn<(i64) -> i64>
    lam.return %0 : i64
  }
  return %f : !lam.fn<(i64) -> i64>
}

// -----

!constant = !lam.forall<1, <(!lam.bound<0, 0>) -> !lam.param<"T">>>

// CHECK-LABEL: func @generic(
// CHECK-NEXT:    lam.closure @generic.lambda[!lam.param<"T">](
// CHECK:       func private @generic.lambda({{.*}} attributes {lam.prelude, lam.type_params = ["T", "U"]}
func.func @generic(%x: !lam.param<"T">) -> !constant attributes {lam.prelude, lam.type_params = ["T"]} {
  %f = lam.lambda["U"] : !constant {
  ^bb0(%ignored: !lam.param<"U">):
    lam.return %x : !lam.param<"T">
  }
  return %f : !constant
}

// -----

func.func @hiding(%x: i64) attributes {lam.type_params = ["T"]} {
  // expected-error @+1 {{hides the type parameter "T"}}
  %f = lam.lambda["T"] : !lam.forall<1, <() -> i64>> {
    lam.return %x : i64
  }
  return
}
