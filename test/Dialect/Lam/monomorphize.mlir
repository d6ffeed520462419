// RUN: lamfork-opt %s --split-input-file --verify-diagnostics --lam-monomorphize \
// RUN:   | FileCheck %s --implicit-check-not=lam.param --implicit-check-not=@unused

func.func private @unused() {
  return
}

// CHECK-DAG: func private @id.1(%{{.*}}: i64) -> i64
// CHECK-DAG: func private @id.2(%{{.*}}: f64) -> f64
func.func private @id(%x: !lam.param<"T">) -> !lam.param<"T"> attributes {lam.type_params = ["T"]} {
  return %x : !lam.param<"T">
}

// CHECK-LABEL: func @instances
// CHECK-NEXT:    lam.call @id.1(
// CHECK-NEXT:    lam.closure @id.2(
// CHECK-NEXT:    lam.call @id.1(
func.func @instances(%x: i64) {
  %0 = lam.call @id[i64](%x) : (i64) -> i64
  %1 = lam.closure @id[f64]() : () -> !lam.fn<(f64) -> f64>
  %2 = lam.call @id[i64](%x) : (i64) -> i64
  return
}

// -----

!identity = !lam.forall<1, <(!lam.bound<0, 0>) -> !lam.bound<0, 0>>>

func.func private @id(%x: !lam.param<"T">) -> !lam.param<"T"> attributes {lam.type_params = ["T"]} {
  return %x : !lam.param<"T">
}

// CHECK-LABEL: func @make
// CHECK-NEXT:    %[[INT:.*]] = lam.closure {{.*}} -> !lam.fn<(i64) -> i64>
// CHECK-NEXT:    %[[FLOAT:.*]] = lam.closure {{.*}} -> !lam.fn<(f64) -> f64>
// CHECK-NEXT:    lam.bundle(%[[INT]], %[[FLOAT]])
func.func @make() -> !identity {
  %f = lam.closure @id() : () -> !identity
  return %f : !identity
}

// CHECK-LABEL: func @use
// CHECK-NEXT:    %[[INT:.*]] = lam.bundle.get %{{.*}}[0]
// CHECK-NEXT:    lam.apply %[[INT]](
// CHECK-NEXT:    %[[FLOAT:.*]] = lam.bundle.get %{{.*}}[1]
// CHECK-NEXT:    lam.apply %[[FLOAT]](
func.func @use(%f: !identity, %x: i64, %y: f64) {
  %0 = lam.apply %f[i64](%x) : !identity
  %1 = lam.apply %f[f64](%y) : !identity
  return
}

// -----

func.func private @nest() -> i64 attributes {lam.type_params = ["T"]} {
  // expected-error @+1 {{the instances of "nest" do not end}}
  %0 = lam.call @nest[tuple<!lam.param<"T">, !lam.param<"T">>]() : () -> i64
  return %0 : i64
}

func.func @endless() -> i64 {
  %0 = lam.call @nest[i64]() : () -> i64
  return %0 : i64
}

// -----

func.func @notOutlined(%x: i64) {
  // expected-error @+1 {{must be outlined first}}
  %f = lam.lambda : !lam.fn<() -> i64> {
    lam.return %x : i64
  }
  return
}
