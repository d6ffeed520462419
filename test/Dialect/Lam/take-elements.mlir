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
