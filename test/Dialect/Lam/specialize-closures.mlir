// RUN: lamfork-opt %s --split-input-file --lam-specialize-closures | FileCheck %s

!step = !lam.fn<(i64) -> i64>
func.func private @add(i64, i64) -> i64

// The copy calls the closure's function, and passes the capture on to itself.
// CHECK-NOT:   func private @repeat(
// CHECK-LABEL: func private @repeat.1(
// CHECK-SAME:    %[[N:.*]]: i64, %[[X:.*]]: i64)
// CHECK-NEXT:    %[[Y:.*]] = lam.call @add(%[[N]], %[[X]])
// CHECK-NEXT:    lam.call @repeat.1(%[[N]], %[[Y]])
func.func private @repeat(%f: !step, %x: i64) -> i64 {
  %y = lam.apply %f(%x) : !step
  %z = lam.call @repeat(%f, %y) : (!step, i64) -> i64
  return %z : i64
}

// CHECK-LABEL: func @caller(
// CHECK-NEXT:    lam.call @repeat.1(
func.func @caller(%n: i64) -> i64 {
  %f = lam.closure @add(%n) : (i64) -> !step
  %0 = lam.call @repeat(%f, %n) : (!step, i64) -> i64
  return %0 : i64
}

// -----

!thunk = !lam.fn<() -> i64>
func.func private @twice(!thunk, !thunk) -> i64

// A continuation that grows at each level is copied only a few times.
// CHECK-LABEL: func @deepen(
// CHECK:       func private @deepen.1(
// CHECK-NOT:   func private @deepen.{{[0-9][0-9]}}(
func.func @deepen(%k: !thunk) -> i64 {
  %next = lam.closure @twice(%k, %k) : (!thunk, !thunk) -> !thunk
  %0 = lam.call @deepen(%next) : (!thunk) -> i64
  return %0 : i64
}
