// RUN: lamfork-opt %s --convert-lam-to-llvm | FileCheck %s

// A private function must not stand in for C's function of the same name.
// CHECK-LABEL: llvm.func internal fastcc @lfk.memset(
// CHECK-SAME:    %[[FIBER:.*]]: !llvm.ptr, %[[X:.*]]: i64) -> !llvm.struct<(i64, i64)>
// CHECK-NEXT:    llvm.call fastcc @lfk.memset(%[[FIBER]], %[[X]])
func.func private @memset(%x: i64) -> (i64, i64) {
  %0:2 = call @memset(%x) : (i64) -> (i64, i64)
  return %0#1, %0#0 : i64, i64
}

// A tail call passes on the address of results that do not fit in registers.
// CHECK-LABEL: llvm.func internal tailcc @lfk.wide(
// CHECK-SAME:    %[[FIBER:.*]]: !llvm.ptr, %[[RESULTS:.*]]: !llvm.ptr)
// CHECK-NEXT:    llvm.call tailcc musttail @lfk.wide(%[[FIBER]], %[[RESULTS]])
// CHECK-NEXT:    llvm.return
func.func private @wide() -> (f64, f64, f64) {
  %0:3 = call @wide() {lam.tail} : () -> (f64, f64, f64)
  return %0#0, %0#1, %0#2 : f64, f64, f64
}

// CHECK-LABEL: llvm.func @closure(
// CHECK-SAME:    %[[FIBER:.*]]: !llvm.ptr, %[[CLOSURE:.*]]: !llvm.ptr)
// CHECK:         %[[CODE:.*]] = llvm.load
// CHECK-NEXT:    llvm.call tailcc %[[CODE]](%[[FIBER]], %[[CLOSURE]])
func.func @closure(%f: !lam.ref) {
  lam.cell.call %f() : () -> ()
  return
}

// CHECK-LABEL: llvm.func @c(
// CHECK:         llvm.call @lamfork_now(%{{.*}}) : (!llvm.ptr) -> f64
// CHECK:         %[[STUB:.*]] = llvm.mlir.addressof @[[STUB_NAME:check.stub.*]] :
// CHECK-NEXT:    llvm.call @lamfork_call_c(%{{.*}}, %[[STUB]],
// CHECK:       llvm.func internal @[[STUB_NAME]](
// CHECK:         llvm.call @check({{.*}}) : (f64, i1 {llvm.zeroext}) -> i64
func.func @c(%kept: !lam.ref, %flag: i1) -> i64 {
  %now = lam.c_call "lamfork_now"() -> f64
  %0 = lam.c_call extern "check"(%kept, %now, %flag : !lam.ref, f64, i1) -> i64
  return %0 : i64
}
