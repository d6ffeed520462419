// RUN: lamfork-opt %s --split-input-file --verify-diagnostics --lam-lower-control-flow | FileCheck %s

// CHECK-LABEL: func @panicking(
// CHECK:         cf.cond_br
// CHECK:         lam.panic
// CHECK-NEXT:    ub.unreachable
func.func @panicking(%ok: i1, %s: !lam.string) -> !lam.string {
  %0 = scf.if %ok -> !lam.string {
    scf.yield %s : !lam.string
  } else {
    %never = lam.panic %s : !lam.string
    scf.yield %never : !lam.string
  }
  return %0 : !lam.string
}

// -----

func.func @otherRegion(%x: i64) {
  // expected-error @+1 {{must be lowered to the cf dialect first}}
  %f = lam.lambda : !lam.fn<() -> i64> {
    lam.return %x : i64
  }
  return
}
