// RUN: lamfork-opt %s --split-input-file --lam-resolve-hints | FileCheck %s

!step = !lam.fn<(i64, i64) -> i64>

func.func private @subtract(%scale: i64, %x: i64, %u: i64) -> i64 {
  %0 = arith.muli %u, %scale : i64
  %1 = arith.subi %x, %0 : i64
  return %1 : i64
}

func.func private @throughCall(%x: i64, %u: i64) -> i64 {
  %0 = lam.call @subtract(%u, %x, %u) : (i64, i64, i64) -> i64
  %1 = arith.addi %u, %0 : i64
  return %1 : i64
}

func.func private @negate(%x: i64, %u: i64) -> i64 {
  %0 = arith.subi %u, %x : i64
  return %0 : i64
}

func.func private @double(%x: i64, %u: i64) -> i64 {
  %0 = arith.addi %x, %x : i64
  return %0 : i64
}

func.func private @mayReset(%reset: i1, %x: i64, %u: i64) -> i64 {
  cf.cond_br %reset, ^reset, ^add
^reset:
  return %u : i64
^add:
  %0 = arith.addi %x, %u : i64
  return %0 : i64
}

func.func private @endless(%x: i64, %u: i64) -> i64 {
  %0 = lam.call @endless(%x, %u) : (i64, i64) -> i64
  return %0 : i64
}

// CHECK-LABEL: @additions
// CHECK-COUNT-2: arith.constant true
// CHECK-COUNT-5: arith.constant false
// CHECK-NEXT: return
func.func @additions(%n: i64, %reset: i1, %unknown: !step) -> (i1, i1, i1, i1, i1, i1, i1) {
  %f0 = lam.closure @subtract(%n) : (i64) -> !step
  %0 = lam.closure.only_adds %f0 : !step
  %f1 = lam.closure @throughCall() : () -> !step
  %1 = lam.closure.only_adds %f1 : !step
  %f2 = lam.closure @negate() : () -> !step
  %2 = lam.closure.only_adds %f2 : !step
  %f3 = lam.closure @double() : () -> !step
  %3 = lam.closure.only_adds %f3 : !step
  %f4 = lam.closure @mayReset(%reset) : (i1) -> !step
  %4 = lam.closure.only_adds %f4 : !step
  %f5 = lam.closure @endless() : () -> !step
  %5 = lam.closure.only_adds %f5 : !step
  %6 = lam.closure.only_adds %unknown : !step
  return %0, %1, %2, %3, %4, %5, %6 : i1, i1, i1, i1, i1, i1, i1
}

// -----

!ints = !lam.array<i64>
lam.struct @Row {"cells": !ints}

// CHECK-LABEL: @reuses
// CHECK-NEXT: %[[YES:.*]] = arith.constant true
// CHECK-NEXT: cf.br
// CHECK-NOT: cf.cond_br
// CHECK: return %[[YES]]
// CHECK-NEXT: }
func.func @reuses(%keeps: !lam.fn<(!lam.data<@Row>) -> tuple<!ints, i64>>, %reads: !lam.fn<(!ints) -> i64>) -> i1 {
  %0 = lam.closure.may_reuse %keeps : !lam.fn<(!lam.data<@Row>) -> tuple<!ints, i64>>
  %1 = lam.closure.may_reuse %reads : !lam.fn<(!ints) -> i64>
  cf.cond_br %1, ^never, ^always
^never:
  return %1 : i1
^always:
  return %0 : i1
}

// -----

!ints = !lam.array<i64>

func.func private @make(%n: i64, %few: i1) -> !ints {
  cf.cond_br %few, ^few, ^many
^few:
  %0 = lam.array.make [] : !ints
  %1 = lam.array.push %0, %n : !ints
  return %1 : !ints
^many:
  %2 = lam.array.allocate %n : !ints
  %3 = lam.array.set unchecked %2[%n], %n : !ints
  return %3 : !ints
}

// CHECK-LABEL: @built(
// CHECK-SAME: %[[XS:[^:]*]]: !lam.array<i64>, %[[N:[^:]*]]: i64
// CHECK: %[[BASE:.*]] = lam.array.length %[[XS]]
// CHECK: lam.array.push %[[XS]], %[[N]]
// CHECK: %[[BLANK:.*]] = lam.array.allocate %[[N]]
// CHECK-NEXT: %[[BOTH:.*]] = lam.array.append %[[XS]], %[[BLANK]]
// CHECK-NEXT: %[[INDEX:.*]] = arith.addi %[[BASE]], %[[N]]
// CHECK-NEXT: lam.array.set unchecked %[[BOTH]][%[[INDEX]]]
// CHECK: ^{{.*}}(%[[GROWN:.*]]: !lam.array<i64>):
// CHECK-NEXT: %[[REST:.*]] = lam.array.make []
// CHECK-NEXT: return %[[GROWN]], %[[REST]]
func.func @built(%xs: !ints, %n: i64, %few: i1) -> (!ints, !ints) {
  %ys = lam.call @make(%n, %few) : (i64, i1) -> !ints
  %grown, %rest = lam.array.absorb %xs, %ys : !ints
  return %grown, %rest : !ints, !ints
}

// CHECK-LABEL: @readMeanwhile
// CHECK: lam.array.absorb
func.func @readMeanwhile(%xs: !ints, %n: i64) -> !ints {
  %0 = lam.array.make [%n] : !ints
  %length = lam.array.length %0 : !ints
  %1 = lam.array.push %0, %length : !ints
  %grown, %rest = lam.array.absorb %xs, %1 : !ints
  return %grown : !ints
}

// CHECK-LABEL: @madeBeforeThePrefix
// CHECK: lam.array.absorb
func.func @madeBeforeThePrefix(%n: i64) -> !ints {
  %ys = lam.array.make [%n] : !ints
  %xs = lam.array.make [%n, %n] : !ints
  %grown, %rest = lam.array.absorb %xs, %ys : !ints
  return %grown : !ints
}

// CHECK-LABEL: @madeInALoop
// CHECK: lam.array.absorb
func.func @madeInALoop(%xs: !ints, %n: i64, %again: i1) -> !ints {
  cf.br ^loop
^loop:
  %ys = lam.array.make [%n] : !ints
  cf.cond_br %again, ^loop, ^done
^done:
  %grown, %rest = lam.array.absorb %xs, %ys : !ints
  return %grown : !ints
}

// CHECK-LABEL: @madeElsewhere
// CHECK: lam.array.absorb
func.func @madeElsewhere(%xs: !ints, %ys: !ints) -> !ints {
  %grown, %rest = lam.array.absorb %xs, %ys : !ints
  return %grown : !ints
}
