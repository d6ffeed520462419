// RUN: lamfork-opt --lam-legalize-upstream-ops --lam-legalize-upstream-ops %s | FileCheck %s

// CHECK-LABEL: @inexact
// CHECK-SAME:    (%[[X:.*]]: f64, %[[Y:.*]]: f32, %[[Z:.*]]: f16)
func.func @inexact(%x: f64, %y: f32, %z: f16) -> (f64, f32, f16) {
  // Constant operands make no difference.
  // CHECK: %[[TWO:.*]] = arith.constant 2.0
  // CHECK: llvm.call @lamfork_math_pow(%[[TWO]], %[[TWO]])
  %two = arith.constant 2.0 : f64
  %power = math.powf %two, %two : f64
  // CHECK: llvm.call @lamfork_math_sinf(%[[Y]])
  // CHECK: llvm.call @lamfork_math_cosf(%[[Y]])
  %sine, %cosine = math.sincos %y : f32
  // CHECK: %[[WIDE:.*]] = arith.extf %[[Z]] : f16 to f32
  // CHECK: %[[ERF:.*]] = llvm.call @lamfork_math_erff(%[[WIDE]])
  // CHECK: arith.truncf %[[ERF]] : f32 to f16
  %erf = math.erf %z : f16
  return %power, %sine, %erf : f64, f32, f16
}

// CHECK-LABEL: @exact
func.func @exact(%x: f64) -> f64 {
  // CHECK-NEXT: math.sqrt %{{[a-z0-9]+}} : f64
  // CHECK-NEXT: arith.addf %{{[a-z0-9]+}}, %{{[a-z0-9]+}} : f64
  %root = math.sqrt %x fastmath<afn> : f64
  %sum = arith.addf %root, %x fastmath<fast> : f64
  return %sum : f64
}

// CHECK: llvm.func @lamfork_math_pow(f64, f64) -> f64 attributes {memory_effects = #llvm.memory_effects<other = none
