// MLIR folds with the library that programs call. glibc gives another last bit for each of these.
// RUN: lamfork-opt --canonicalize %s | FileCheck %s

// CHECK-DAG: arith.constant -0.75098724677167616 : f64
// CHECK-DAG: arith.constant 0.529082716 : f32
func.func @sines() -> (f64, f32) {
  %x = arith.constant 18.0 : f64
  %y = arith.constant 34.0 : f32
  %double = math.sin %x : f64
  %single = math.sin %y : f32
  return %double, %single : f64, f32
}
