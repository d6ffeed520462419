// RUN: lamfork-opt %s --lam-flatten --lam-count-references --lam-prove-unique \
// RUN:   | FileCheck %s --implicit-check-not=lam.buffer.split

!ints = !lam.array<i64>
!reader = !lam.fn<(i64) -> i64>

// CHECK:       func private @read.entry({{.*}}lam.borrowing_entry = @read.entry.borrowing
// CHECK-LABEL: func private @read.entry.borrowing(
// CHECK-NOT:     lam.re{{tain|lease}}
// CHECK:         return
func.func private @read(%xs: !ints, %i: i64) -> i64 {
  %0 = lam.array.get unchecked %xs[%i] : !ints
  return %0 : i64
}

// CHECK-LABEL: func @lendsUntilLastCall(
// CHECK-NOT:     lam.retain
// CHECK:         lam.cell.call borrowing %[[F:[^(]*]](
// CHECK-NEXT:    lam.cell.call %[[F]](
func.func @lendsUntilLastCall(%xs: !ints, %i: i64) -> i64 {
  %f = lam.closure @read(%xs) : (!ints) -> !reader
  %0 = lam.apply %f(%i) : !reader
  %1 = lam.apply %f(%0) : !reader
  %2 = arith.addi %0, %1 : i64
  return %2 : i64
}

func.func private @rare(%xs: !ints) -> !ints attributes {no_inline} {
  return %xs : !ints
}

// The sides are views, and only the rare call takes a count.
// CHECK-LABEL: func private @onlyReads(
// CHECK-NEXT:    llvm.getelementptr
// CHECK:         lam.retain %arg0
// CHECK-NEXT:    call @rare(%arg0
func.func private @onlyReads(%xs: !ints, %i: i64) -> !ints {
  %left, %right = lam.array.split %xs[%i] : !ints
  %0 = lam.array.get unchecked %right[%i] : !ints
  %1 = lam.call @read(%right, %0) : (!ints, i64) -> i64
  %2 = lam.call @rare(%left) : (!ints) -> !ints
  return %2 : !ints
}

// That callee has kept what it borrowed, so the second update must look again.
// CHECK-LABEL: func @updatesAfterLending(
// CHECK:         call @onlyReads
// CHECK:         lam.buffer.own %{{[^ ]*}}[%{{[^ ]*}}, %{{[^ ]*}}] at
// CHECK:         lam.buffer.split
func.func @updatesAfterLending(%xs: !ints, %i: i64) -> tuple<!ints, !ints> {
  %0 = lam.array.set unchecked %xs[%i], %i : !ints
  %kept = lam.call @onlyReads(%0, %i) : (!ints, i64) -> !ints
  %1 = lam.array.set unchecked %0[%i], %i : !ints
  %left, %right = lam.array.split %1[%i] : !ints
  %both = lam.tuple.make(%kept, %right) : tuple<!ints, !ints>
  return %both : tuple<!ints, !ints>
}
