// Upstream's passes work on choreographies through the ops' interfaces.
// RUN: lamfork-opt %s --inline | FileCheck %s
// RUN: lamfork-opt %s --inline --cse --chor-epp --inline --canonicalize -o %t.mlir
// RUN: lamfork run %t.mlir | FileCheck %s --check-prefix=OUT

lam.locations ["A", "B"]

func.func private @greeting() -> !lam.string {
  %text = lam.string "hello"
  return %text : !lam.string
}

chor.func @post(%x: !chor.at<!lam.string, {A}>) -> !chor.at<!lam.string, {A, B}> team {A, B} {
  %0 = chor.send %x from A to {B} : !chor.at<!lam.string, {A}>
  chor.yield %0 : !chor.at<!lam.string, {A, B}>
}

chor.func @forks() -> tuple<> team {A} {
  chor.fork w by A tells {} {
    chor.select "Go" from A to {w}
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// CHECK-LABEL: chor.func @main
chor.func @main() -> tuple<> team {A, B} {
  // What is unused and no step goes.
  // CHECK-NOT: derived
  // CHECK-NOT: chor.if
  %yes = chor.local derived () -> !chor.at<i1, all> {
    %true = arith.constant true
    chor.result %true : i1
  }
  chor.if %yes : !chor.at<i1, all> {} else {}

  // CHECK: lam.string "hello"
  %0 = chor.local () -> !chor.at<!lam.string, {A}> {
    %text = func.call @greeting() : () -> !lam.string
    chor.result %text : !lam.string
  }
  // CHECK: chor.send
  %1 = chor.call @post(%0) : (!chor.at<!lam.string, {A}>) -> !chor.at<!lam.string, {A, B}>

  // The second call stays, as `w` is in scope there.
  // CHECK: chor.select "Go"
  // CHECK: chor.call @forks
  %2 = chor.call @forks() : () -> tuple<>
  chor.fork w by B tells {} {
    %3 = chor.call @forks() : () -> tuple<>
  }

  // OUT: hello
  %4 = chor.local io (%text = %1 : !chor.at<!lam.string, {A, B}>) -> !chor.at<tuple<>, {B}> {
    %unit = lam.runtime_call "lamfork_print"(%text) : (!lam.string) -> tuple<>
    chor.result %unit : tuple<>
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}
