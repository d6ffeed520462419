// RUN: lamfork-opt %s --lam-flatten | FileCheck %s

!ints = !lam.array<i64>
!texts = !lam.array<!lam.string>

// CHECK-LABEL: @literal
// CHECK-NOT: lam.buffer.new
// CHECK: lam.buffer.grow
// CHECK-COUNT-2: lam.buffer.store
// CHECK-NEXT: return
func.func @literal(%xs: !ints, %x: i64) -> !ints {
  %0 = lam.array.make [%x, %x] : !ints
  %1 = lam.array.append %xs, %0 : !ints
  return %1 : !ints
}

// CHECK-LABEL: @room
// CHECK-NOT: lam.buffer.new
// CHECK: lam.check {{.*}} "the length %ld is negative"
// CHECK: lam.buffer.own {{.*}} grow
func.func @room(%xs: !ints, %n: i64) -> !ints {
  %0 = lam.array.allocate %n : !ints
  %1 = lam.array.append %xs, %0 : !ints
  return %1 : !ints
}

// CHECK-LABEL: @roomForReferences
// CHECK: lam.buffer.new
// CHECK: lam.buffer.append
func.func @roomForReferences(%xs: !texts, %n: i64) -> !texts {
  %0 = lam.array.allocate %n : !texts
  %1 = lam.array.append %xs, %0 : !texts
  return %1 : !texts
}

// CHECK-LABEL: @recut
// CHECK-NOT: lam.buffer.append
// CHECK: lam.buffer.recut
// CHECK-NOT: lam.buffer.split
// CHECK: return
func.func @recut(%xs: !ints, %ys: !ints, %i: i64) -> (!ints, !ints) {
  %0 = lam.array.append %xs, %ys : !ints
  %left, %right = lam.array.split %0[%i] : !ints
  return %left, %right : !ints, !ints
}

// A pipeline may leave out --lam-resolve-hints.
// CHECK-LABEL: @openHints
// CHECK-SAME: (%[[XS:[^:]*]]: !lam.ref,
// CHECK: %[[NO:.*]] = arith.constant false
// CHECK-NEXT: return %[[XS]], {{.*}}, %[[NO]] :
func.func @openHints(%xs: !ints, %ys: !ints, %f: !lam.fn<(i64, i64) -> i64>) -> (!ints, i1) {
  %grown, %rest = lam.array.absorb %xs, %ys : !ints
  %0 = lam.closure.only_adds %f : !lam.fn<(i64, i64) -> i64>
  return %grown, %0 : !ints, i1
}
