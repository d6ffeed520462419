// RUN: lamfork-opt %s --lam-inline-leaves | FileCheck %s --implicit-check-not=@push --implicit-check-not=@size

!ints = !lam.array<i64>

lam.global @size : i64 = @size.init
func.func private @size.init() -> i64 {
  %six = arith.constant 6 : i64
  %two = arith.constant 2 : i64
  %0 = lam.div %six, %two
  return %0 : i64
}

// CHECK: lam.global @unknown
lam.global @unknown : i64 = @unknown.init
func.func private @unknown.init() -> i64 {
  %0 = lam.extern_call "rand"() : () -> i64
  return %0 : i64
}

func.func private @push(%xs: !ints, %x: i64) -> !ints {
  %0 = lam.array.push %xs, %x : !ints
  return %0 : !ints
}

func.func private @pushTwice(%xs: !ints, %x: i64) -> !ints {
  %0 = lam.call @push(%xs, %x) : (!ints, i64) -> !ints
  %1 = lam.call @push(%0, %x) : (!ints, i64) -> !ints
  return %1 : !ints
}

// CHECK-LABEL: func @caller(
// CHECK-NEXT:    %[[SIZE:.*]] = arith.constant 3
// CHECK-NEXT:    %[[ONCE:.*]] = lam.array.push %{{.*}}, %[[SIZE]]
// CHECK-NEXT:    %[[TWICE:.*]] = lam.array.push %[[ONCE]], %[[SIZE]]
// CHECK-NEXT:    lam.call @caller(%[[TWICE]])
func.func @caller(%xs: !ints) -> !ints {
  %size = lam.global.get @size : i64
  %0 = lam.call @pushTwice(%xs, %size) : (!ints, i64) -> !ints
  %1 = lam.call @caller(%0) : (!ints) -> !ints
  return %1 : !ints
}
