// Local code calls the instance for the callee's one location, whose fork is fused. So is the caller's.
// RUN: lamfork-opt %s --chor-epp=remarks --verify-diagnostics | FileCheck %s --implicit-check-not=chor.
// RUN: lamfork run %s | FileCheck %s --check-prefix=OUT

lam.locations ["A"]

chor.func @echo[T: type, l: loc](%unit: tuple<>, %x: !chor.at<!lam.param<"T">, {l}>)
    -> !chor.at<!lam.param<"T">, {l}> team {l} {
  %0 = chor.fork w by l tells {} -> !chor.at<!lam.param<"T">, {l}> {
    %1 = chor.send %x from l to {w} : !chor.at<!lam.param<"T">, {l}>
    %2 = chor.send %1 from w to {l} : !chor.at<!lam.param<"T">, {l, w}>
    %3 = chor.narrow %2 : !chor.at<!lam.param<"T">, {l, w}> to !chor.at<!lam.param<"T">, {l}>
    chor.yield %3 : !chor.at<!lam.param<"T">, {l}>
  }
  chor.yield %0 : !chor.at<!lam.param<"T">, {l}>
} attributes {lam.prelude}

// CHECK-LABEL: func.func private @greeting
// CHECK: lam.call @echo.l[!lam.string](%{{[a-z0-9]+}}) : (!lam.string) -> !lam.string
func.func private @greeting() -> !lam.string {
  %unit = lam.tuple.make() : tuple<>
  %text = lam.string "hello"
  %0 = chor.run @echo[!lam.string](%unit, %text) : (tuple<>, !lam.string) -> !lam.string
  return %0 : !lam.string
}

// CHECK-LABEL: func.func private @main.A
// CHECK: net.should_fork
// CHECK: lam.call @echo.l[!lam.string]
// CHECK-LABEL: func.func private @echo.l
// CHECK-SAME: lam.prelude
// CHECK: net.should_fork
chor.func @main() -> tuple<> team {A} {
  chor.fork v by A tells {} {
    %0 = chor.local () -> !chor.at<!lam.string, {v}> {
      %unit = lam.tuple.make() : tuple<>
      %text = lam.call @greeting() : () -> !lam.string
      %again = chor.run @echo[!lam.string](%unit, %text) : (tuple<>, !lam.string) -> !lam.string
      chor.result %again : !lam.string
    }
    %1 = chor.send %0 from v to {A} : !chor.at<!lam.string, {v}>
    // OUT: hello
    %2 = chor.local io (%text = %1 : !chor.at<!lam.string, {A, v}>) -> !chor.at<tuple<>, {A}> {
      %unit = lam.runtime_call "lamfork_print"(%text) : (!lam.string) -> tuple<>
      chor.result %unit : tuple<>
    }
  }
  %done = chor.pack ()
  chor.yield %done : tuple<>
}
