// RUN: lamfork-opt %s --net-outline-real-forks | FileCheck %s

// CHECK-LABEL: func.func @generic(
// CHECK:         scf.if
// CHECK-NEXT:      %[[BOTH:.*]] = lam.call @generic.fork[!lam.param<"T">](%arg0)
// CHECK-NEXT:      lam.tuple.get %[[BOTH]][0]
// CHECK-NEXT:      lam.tuple.get %[[BOTH]][1]
// CHECK-LABEL: func.func private @generic.fork(
// CHECK-SAME:      lam.type_params = ["T"]
// CHECK-SAME:      no_inline
// CHECK-NEXT:    %[[ME:.*]] = net.self
// CHECK:         net.send %arg0 : !lam.param<"T"> to %[[ME]]
func.func @generic(%x: !lam.param<"T">) -> !lam.loc attributes {lam.type_params = ["T"]} {
  %me = net.self
  %real = net.should_fork
  %0:2 = scf.if %real -> (!lam.loc, !lam.param<"T">) {
    %w = net.fork {
    ^bb0(%child: !lam.loc):
      net.send %x : !lam.param<"T"> to %me : !lam.loc
      net.exit
    }
    scf.yield %w, %x : !lam.loc, !lam.param<"T">
  } else {
    scf.yield %me, %x : !lam.loc, !lam.param<"T">
  }
  return %0#0 : !lam.loc
}

// The outlined function gives its caller's type, so that the call in it is still a tail call.
// CHECK-LABEL: func.func private @nothingHeld.fork() -> i64
// CHECK-NEXT:    lam.call @nothingHeld()
// CHECK-NEXT:    lam.absent : i64
func.func @nothingHeld() -> i64 {
  %real = net.should_fork
  scf.if %real {
    %0 = lam.call @nothingHeld() : () -> i64
  }
  %none = lam.absent : i64
  return %none : i64
}
