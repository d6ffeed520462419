// Text with the ops and types of `chor` for groups, local calls and joined sends. Never edit it.
// RUN: lamfork-opt %s --mlir-print-op-generic | lamfork-opt | lamfork-opt --chor-epp | lamfork-opt | FileCheck %s
// RUN: lamfork run %s | FileCheck %s --check-prefix=OUT

// CHECK-DAG: net.fork_group
// CHECK-DAG: net.position
// CHECK-DAG: net.scatter
// CHECK-DAG: net.shift cyclic
// CHECK-DAG: net.all_reduce
// CHECK-DAG: net.exchange
// CHECK-DAG: net.gather

// OUT: [(30, 3, 0, false), (10, 3, 0, true), (20, 3, 1, true)] [3]

lam.locations ["A", "B"]

!each = !chor.at<i64, each {W}>
!add = !lam.fn<(i64, i64) -> i64>
!row = tuple<i64, i64, i64, i1>

chor.func @three[l: loc]() -> !chor.at<i64, {l}> team {l} {
  %0 = chor.local () -> !chor.at<i64, {l}> {
    %c3 = arith.constant 3 : i64
    chor.result %c3 : i64
  }
  chor.yield %0 : !chor.at<i64, {l}>
}

chor.func @main() -> tuple<> team {A, B} {
  %n = chor.local () -> !chor.at<i64, {A}> {
    %0 = chor.run @three() : () -> i64
    chor.result %0 : i64
  }
  %one = chor.local () -> !chor.at<i64, {A}> {
    %c1 = arith.constant 1 : i64
    chor.result %c1 : i64
  }
  %add = chor.local () -> !chor.at<!add, {A}> {
    %f = lam.lambda : !add {
    ^bb0(%x: i64, %y: i64):
      %sum = arith.addi %x, %y : i64
      lam.return %sum : i64
    }
    chor.result %f : !add
  }
  %tens = chor.local () -> !chor.at<!lam.array<i64>, {A}> {
    %c10 = arith.constant 10 : i64
    %c20 = arith.constant 20 : i64
    %c30 = arith.constant 30 : i64
    %xs = lam.array.make [%c10, %c20, %c30] : !lam.array<i64>
    chor.result %xs : !lam.array<i64>
  }
  chor.fork W by A tells {B} count %n : !chor.at<i64, {A}> {
    %sent:2 = chor.joined_send %one, %n from A to {W} : !chor.at<i64, {A}>, !chor.at<i64, {A}>
    %k = chor.narrow %sent#0 : !chor.at<i64, {A, W}> to !chor.at<i64, {W}>
    %inherited = chor.inherit %add by W : !chor.at<!add, {A}>
    %op = chor.narrow %inherited : !chor.at<!add, {A, W}> to !chor.at<!add, {W}>
    %rank = chor.ranks () : () -> !each
    %mine = chor.scatter (%tens) : (!chor.at<!lam.array<i64>, {A}>) -> !each
    %same = chor.set_at (%mine, %one) : (!each, !chor.at<i64, {A}>) -> !each
    %turned = chor.rotate (%same, %k) : (!each, !chor.at<i64, {W}>) -> !each
    %before:2 = chor.shift (%rank, %k) : (!each, !chor.at<i64, {W}>) -> (!each, !chor.at<i1, each {W}>)
    %total = chor.all_reduce (%rank, %op) : (!each, !chor.at<!add, {W}>) -> !chor.at<i64, {W}>
    %row = chor.local (%a = %turned : !each, %b = %total : !chor.at<i64, {W}>, %c = %before#0 : !each,
                       %d = %before#1 : !chor.at<i1, each {W}>) -> !chor.at<!row, each {W}> {
      %0 = lam.tuple.make(%a, %b, %c, %d) : !row
      chor.result %0 : !row
    }
    %rows = chor.gather (%row) : (!chor.at<!row, each {W}>) -> !chor.at<!lam.array<!row>, {B}>
    %letters = chor.local (%x = %n : !chor.at<i64, {A}>) -> !chor.at<!lam.array<i64>, {A}> {
      %0 = lam.array.make [%x] : !lam.array<i64>
      chor.result %0 : !lam.array<i64>
    }
    %inbox = chor.exchange (%letters) : (!chor.at<!lam.array<i64>, {A}>) -> !chor.at<!lam.array<i64>, each {B}>
    %shown = chor.local io (%x = %rows : !chor.at<!lam.array<!row>, {B}>,
                            %y = %inbox : !chor.at<!lam.array<i64>, each {B}>) -> !chor.at<tuple<>, {B}> {
      %empty = lam.string ""
      %space = lam.string " "
      %0 = lam.format %empty, %x : !lam.array<!row>
      %1 = lam.array.append %0, %space : !lam.string
      %2 = lam.format %1, %y : !lam.array<i64>
      %unit = lam.runtime_call "lamfork_print"(%2) : (!lam.string) -> tuple<>
      chor.result %unit : tuple<>
    }
  }
  %done = chor.pack ()
  chor.yield %done : tuple<>
}
