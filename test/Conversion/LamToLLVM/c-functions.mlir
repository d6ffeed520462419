// RUN: lamfork-opt %s --split-input-file --verify-diagnostics --lam-to-llvm-pipeline | FileCheck %s

// A function without a body is C's: it gets no fiber, and runs on the worker's stack.
// CHECK-LABEL: llvm.func @declared(
// CHECK:         llvm.call @lamfork_call_c
// CHECK:       llvm.call @labs(%{{[^,]*}}) : (i64) -> i64
func.func private @labs(i64) -> i64
func.func @declared(%x: i64) -> i64 {
  %0 = lam.call @labs(%x) : (i64) -> i64
  return %0 : i64
}

// -----

// CHECK-LABEL: llvm.func @emptyIsNotNull(
// CHECK:         %[[NULL:.*]] = llvm.icmp "eq" %arg2
// CHECK:         llvm.select %[[NULL]], %{{.*}}, %arg2
func.func @emptyIsNotNull(%s: !lam.string) -> i64 {
  %0 = lam.extern_call "strnlen"(%s) : (!lam.string) -> i64
  return %0 : i64
}

// -----

func.func private @puts(!lam.string) -> i64
func.func @counted(%s: !lam.string) -> i64 {
  // expected-error @below {{@puts has no body, and is no C function of numbers}}
  %0 = lam.call @puts(%s) : (!lam.string) -> i64
  return %0 : i64
}
