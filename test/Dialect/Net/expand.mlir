// RUN: lamfork-opt %s --net-expand | FileCheck %s

// Declared locations are known to differ; any other name may be one of them.
// CHECK-LABEL: func.func @deliverOnce(
// CHECK-SAME:      %[[X:.*]]: i64, %[[M:.*]]: !lam.loc)
// CHECK:         net.send %[[X]] : i64 to %[[A:.*]] : !lam.loc
// CHECK-NEXT:    net.send %[[X]] : i64 to %[[B:.*]] : !lam.loc
// CHECK-COUNT-2: arith.cmpi ne
// CHECK:         %[[NEW:.*]] = arith.andi
// CHECK-NEXT:    scf.if %[[NEW]] {
// CHECK-NEXT:      net.send %[[X]] : i64 to %[[M]] : !lam.loc
// CHECK-NOT:     net.send
func.func @deliverOnce(%x: i64, %m: !lam.loc) {
  %a = lam.loc.constant 0
  %b = lam.loc.constant 1
  net.send %x : i64 to %a, %m, %b, %m : !lam.loc, !lam.loc, !lam.loc, !lam.loc
  return
}

// CHECK-LABEL: func.func @deliverToSet(
// CHECK:         %[[ALL:.*]] = lam.locset(%arg1, %arg2)
// CHECK:         scf.for %[[I:[a-z0-9]*]] =
// CHECK-NEXT:      %[[EACH:.*]] = lam.array.get unchecked %[[ALL]][%[[I]]]
// CHECK-NEXT:      net.send %arg0 : i64 to %[[EACH]] : !lam.loc
func.func @deliverToSet(%x: i64, %m: !lam.loc, %set: !lam.locset) {
  net.send %x : i64 to %m, %set : !lam.loc, !lam.locset
  return
}

// CHECK-LABEL: func.func @labels(
// CHECK:         %[[STOP:.*]] = arith.constant 0 : i64
// CHECK-NEXT:    net.send %[[STOP]] : i64 to %arg0
// CHECK-NEXT:    net.recv from %arg0 : i64
// CHECK:         scf.index_switch %{{.*}} -> i64
// CHECK-NEXT:    case 0 {
// CHECK-NEXT:      scf.yield %arg1
// CHECK:         default {
// CHECK-NEXT:      scf.yield %arg2
func.func @labels(%peer: !lam.loc, %x: i64, %y: i64) -> i64 {
  net.choose "Stop" to %peer : !lam.loc
  %0 = net.allow from %peer -> i64
  case "Stop" {
    net.yield %x : i64
  }
  case "Go" {
    net.yield %y : i64
  }
  return %0 : i64
}

// CHECK-LABEL: func.func @tests(
// CHECK:         net.self
// CHECK:         arith.cmpi eq
// CHECK:         %[[ME:.*]] = net.self
// CHECK-NEXT:    lam.locset.contains %arg1, %[[ME]]
func.func @tests(%name: !lam.loc, %set: !lam.locset) -> (i1, i1) {
  %0 = net.am_i %name : !lam.loc
  %1 = net.am_i %set : !lam.locset
  return %0, %1 : i1, i1
}

// CHECK-LABEL: func.func @fork(
// CHECK-NEXT:    %[[TASK:.*]] = lam.lambda : !lam.fn<() -> tuple<>> {
// CHECK-NEXT:      %[[ME:.*]] = net.self
// CHECK-NEXT:      net.send %[[ME]] : !lam.loc to %arg0
// CHECK:           lam.return
// CHECK:         net.spawn pinned %[[TASK]]
func.func @fork(%parent: !lam.loc) {
  %w = net.fork pinned {
  ^bb0(%me: !lam.loc):
    net.send %me : !lam.loc to %parent : !lam.loc
    net.exit
  }
  return
}

// CHECK-LABEL: func.func @computations(
// CHECK-NEXT:    %[[SUM:.*]] = arith.addi %arg0, %arg0
// CHECK-NEXT:    scf.execute_region -> i64 {
// CHECK:           scf.yield %[[SUM]]
func.func @computations(%x: i64) -> i64 {
  %0 = net.compute (%a = %x : i64) -> i64 {
    %sum = arith.addi %a, %a : i64
    net.yield %sum : i64
  }
  %1 = net.compute (%a = %0 : i64) -> i64 {
    cf.br ^end
  ^end:
    net.yield %a : i64
  }
  return %1 : i64
}
