// RUN: lamfork-opt %s --lam-form-tail-calls | FileCheck %s

// The result may reach the return through blocks that only forward it.
// CHECK-LABEL: func private @loop(
// CHECK-NEXT:    cf.br ^[[HEADER:.*]](
// CHECK-NOT:     call
// CHECK:         cf.br ^[[HEADER]](
// CHECK-NOT:     call
func.func private @loop(%done: i1, %n: i64) -> i64 {
  cf.cond_br %done, ^exit(%n : i64), ^again
^again:
  %twice = arith.addi %n, %n : i64
  %0 = call @loop(%done, %twice) : (i1, i64) -> i64
  cf.br ^exit(%0 : i64)
^exit(%result: i64):
  return %result : i64
}

// CHECK-LABEL: func private @ping(
// CHECK-NEXT:    call @pong() {lam.tail}
func.func private @ping() -> i64 {
  %0 = call @pong() : () -> i64
  return %0 : i64
}

// Any value will do in place of an absent one, but not in place of a null.
// CHECK-LABEL: func private @pong(
// CHECK-NEXT:    %[[RESULT:.*]] = call @ping() {lam.tail}
// CHECK-NEXT:    return %[[RESULT]]
func.func private @pong() -> i64 {
  %0 = call @ping() : () -> i64
  %absent = lam.absent : i64
  return %absent : i64
}

// CHECK-LABEL: func private @zero(
// CHECK-NEXT:    call @zero() : ()
func.func private @zero() -> i64 {
  %0 = call @zero() : () -> i64
  %null = lam.null : i64
  return %null : i64
}

// CHECK-LABEL: func private @notOnACycle(
// CHECK-NEXT:    call @ping() : ()
func.func private @notOnACycle() -> i64 {
  %0 = call @ping() : () -> i64
  return %0 : i64
}

// CHECK-LABEL: func private @continuation(
// CHECK-NEXT:    lam.cell.call %{{.*}}() {lam.tail}
func.func private @continuation(%closure: !lam.ref) attributes {lam.entry} {
  lam.cell.call %closure() : () -> ()
  return
}
