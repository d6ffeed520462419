// RUN: lamfork-opt %s --lam-monomorphize | FileCheck %s
// RUN: lamfork-opt %s --lam-monomorphize --lam-flatten | FileCheck %s --check-prefix=FLAT

!T = !lam.param<"T">

// CHECK-LABEL: func private @least.{{.*}}(%{{.*}}: ui8
// CHECK:         arith.cmpi ult
// CHECK:         lam.div unsigned
// CHECK:         lam.sign_cast %{{.*}} : i8 to ui8
// CHECK-LABEL: func private @least.{{.*}}(%{{.*}}: f32
// CHECK:         arith.cmpf olt
// CHECK:         arith.divf
func.func private @least(%a: !T, %b: !T) -> !T attributes {lam.type_params = ["T"]} {
  %0 = lam.arithmetic min %a, %b : !T
  %1 = lam.arithmetic div %0, %b : !T
  return %1 : !T
}

// CHECK-LABEL: func @convert(
// CHECK:         arith.fptoui
// CHECK:         arith.constant 2.560000e+02 : f32
// CHECK:         arith.cmpf uno
func.func @convert(%x: f32) -> ui8 {
  %0 = lam.call @least[f32](%x, %x) : (f32, f32) -> f32
  %1 = lam.convert %0 : f32 to ui8
  %2 = lam.call @least[ui8](%1, %1) : (ui8, ui8) -> ui8
  return %2 : ui8
}

// FLAT-LABEL: func @packed(
// FLAT:         llvm.getelementptr {{.*}} !llvm.array<8 x i8>
// FLAT:         llvm.getelementptr inbounds %{{.*}}[2]
// FLAT:         lam.buffer.load {{.*}} : i16 of tuple<!llvm.struct<(i8, i16, f32)>>
// FLAT:         arith.extui %{{.*}} : i16 to i32
func.func @packed(%xs: !lam.array<tuple<i8, ui16, f32>>, %i: i64) -> i32 {
  %0 = lam.array.get unchecked %xs[%i] : !lam.array<tuple<i8, ui16, f32>>
  %1 = lam.tuple.get %0[1] : tuple<i8, ui16, f32>
  %2 = lam.extern_call "widen"(%1) : (ui16) -> i32
  return %2 : i32
}
