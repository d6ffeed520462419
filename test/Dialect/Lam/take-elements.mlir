// RUN: lamfork-opt %s --lam-take-elements | FileCheck %s

!row = !lam.array<i64>
!rows = !lam.array<!row>
!graph = !lam.data<@Graph>
lam.struct @Graph {"rows": !rows}

// graph.rows[i + i] = push(graph.rows[i + i], i)
// CHECK-LABEL: func @path(
// CHECK-NEXT:    %[[GRAPH:.*]], %[[ROWS:.*]] = lam.struct.take
// CHECK:         %[[REST:.*]], %[[ROW:.*]] = lam.array.take %[[ROWS]]
// CHECK-NEXT:    lam.array.push %[[ROW]]
// CHECK-NOT:     take
// CHECK:         lam.array.set %[[REST]]
// CHECK-NEXT:    lam.struct.set %[[GRAPH]]
func.func @path(%graph: !graph, %i: i64) -> !graph {
  %rows = lam.struct.get %graph[0] : !graph -> !rows
  %from = arith.addi %i, %i : i64
  %row = lam.array.get %rows[%from] : !rows
  %longer = lam.array.push %row, %i : !row
  %rest, %taken = lam.struct.take %graph[0] : !graph -> !rows
  %to = arith.addi %i, %i : i64
  %changed = lam.array.set %taken[%to], %longer : !rows
  %result = lam.struct.set %rest[0], %changed : !graph, !rows
  return %result : !graph
}

// CHECK-LABEL: func @otherIndex(
// CHECK-NOT:     take
func.func @otherIndex(%rows: !rows, %i: i64, %j: i64) -> !rows {
  %row = lam.array.get %rows[%i] : !rows
  %result = lam.array.set %rows[%j], %row : !rows
  return %result : !rows
}

// CHECK-LABEL: func @usedBetween(
// CHECK-COUNT-2: lam.array.get
// CHECK-NEXT:    %{{.*}}, %[[ROW:.*]] = lam.array.take unchecked
// CHECK-NEXT:    lam.array.append %[[ROW]]
func.func @usedBetween(%rows: !rows, %i: i64, %j: i64) -> !rows {
  %row = lam.array.get %rows[%i] : !rows
  %other = lam.array.get %rows[%j] : !rows
  %joined = lam.array.append %row, %other : !row
  %result = lam.array.set %rows[%i], %joined : !rows
  return %result : !rows
}

!table = !lam.data<@Table>
lam.struct @Table {"rows": !rows}
func.func private @put(!table, i64, !row) -> !table attributes {lam.overwrites}
func.func private @get(!table, i64) -> !row

// CHECK-LABEL: func @entry(
// CHECK-NEXT:    lam.call @get
// CHECK-NEXT:    %[[ABSENT:.*]] = lam.absent
// CHECK-NEXT:    %[[REST:.*]] = lam.call @put(%arg0, %arg1, %[[ABSENT]])
// CHECK-NEXT:    %[[LONGER:.*]] = lam.array.push
// CHECK-NEXT:    lam.call @put(%[[REST]], %arg1, %[[LONGER]])
func.func @entry(%table: !table, %key: i64) -> !table {
  %row = lam.call @get(%table, %key) : (!table, i64) -> !row
  %longer = lam.array.push %row, %key : !row
  %result = lam.call @put(%table, %key, %longer) : (!table, i64, !row) -> !table
  return %result : !table
}

// CHECK-LABEL: func @entryReadAgain(
// CHECK-NOT:     lam.absent
func.func @entryReadAgain(%table: !table, %key: i64) -> (!table, !row) {
  %row = lam.call @get(%table, %key) : (!table, i64) -> !row
  %longer = lam.array.push %row, %key : !row
  %old = lam.call @get(%table, %key) : (!table, i64) -> !row
  %result = lam.call @put(%table, %key, %longer) : (!table, i64, !row) -> !table
  return %result, %old : !table, !row
}

// CHECK-LABEL: func @entrySeldomWritten(
// CHECK-NOT:     lam.absent
func.func @entrySeldomWritten(%table: !table, %other: !table, %key: i64, %writes: i1) -> !table {
  %row = lam.call @get(%table, %key) : (!table, i64) -> !row
  %longer = lam.array.push %row, %key : !row
  cf.cond_br %writes, ^write, ^skip
^write:
  %result = lam.call @put(%table, %key, %longer) : (!table, i64, !row) -> !table
  return %result : !table
^skip:
  return %other : !table
}
