// RUN: lamfork-opt %s --lam-prove-unique | FileCheck %s

// The count is read before the loop.
// CHECK-LABEL: func @loop(
// CHECK:         %[[AT_START:.*]] = lam.is_unique
// CHECK-NEXT:    cf.br ^[[LOOP:.*]](%{{.*}}, %[[AT_START]] :
// CHECK:       ^[[LOOP]](%[[CELL:.*]]: !lam.ref, %[[PROVEN:.*]]: i1):
// CHECK-NEXT:    %[[MINE:.*]] = lam.cell.own %[[CELL]] unless %[[PROVEN]]
// CHECK-NEXT:    cf.cond_br %{{.*}}, ^[[LOOP]](%[[MINE]], %true :
func.func @loop(%start: !lam.ref, %again: i1) {
  cf.br ^loop(%start : !lam.ref)
^loop(%cell: !lam.ref):
  %mine = lam.cell.own %cell
  cf.cond_br %again, ^loop(%mine : !lam.ref), ^exit
^exit:
  lam.retain %mine
  return
}

// CHECK-LABEL: func @fresh(
// CHECK:         lam.buffer.own %{{.*}} unless %true
func.func @fresh(%n: i64, %site: !lam.site) {
  %buffer, %data = lam.buffer.new %n at %site : tuple<i64>
  %0:2 = lam.buffer.own %buffer[%data, %n] at %site : tuple<i64>
  return
}

// CHECK-LABEL: func @retainedOnOnePath(
// CHECK-NOT:     unless
func.func @retainedOnOnePath(%start: !lam.ref, %c: i1) {
  %cell = lam.cell.own %start
  cf.cond_br %c, ^keep, ^update
^keep:
  lam.retain %cell
  cf.br ^update
^update:
  %mine = lam.cell.own %cell
  return
}

// CHECK-LABEL: func @retainedUnderAnotherName(
// CHECK-NOT:     unless
func.func @retainedUnderAnotherName(%start: !lam.ref, %other: !lam.ref, %c: i1) {
  %cell = lam.cell.own %start
  %chosen = arith.select %c, %cell, %other : !lam.ref
  lam.retain %chosen
  %mine = lam.cell.own %cell
  return
}
