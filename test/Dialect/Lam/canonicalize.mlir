// RUN: lamfork-opt %s --canonicalize | FileCheck %s

lam.struct @Box {"x": i64}
lam.enum @Option {"None": tuple<>, "Some": tuple<i64>}

// CHECK-LABEL: func @projections
// CHECK-SAME:    (%[[X:.*]]: i64)
// CHECK-NEXT:    %[[TAG:.*]] = arith.constant 1
// CHECK-NEXT:    return %[[X]], %[[TAG]]
func.func @projections(%x: i64) -> (i64, i64) {
  %t = lam.tuple.make(%x) : tuple<i64>
  %0 = lam.tuple.get %t[0] : tuple<i64>
  %box = lam.struct.make(%0) : (i64) -> !lam.data<@Box>
  %1 = lam.struct.get %box[0] : !lam.data<@Box> -> i64
  %some = lam.variant.make 1(%1) : (i64) -> !lam.data<@Option>
  %2 = lam.variant.payload %some as 1[0] : !lam.data<@Option> -> i64
  %tag = lam.variant.tag %some : !lam.data<@Option>
  return %2, %tag : i64, i64
}

// CHECK-LABEL: func @repack
// CHECK-SAME:    (%[[T:.*]]: tuple
// CHECK:         %[[SWAPPED:.*]] = lam.tuple.make
// CHECK:         return %[[T]], %[[SWAPPED]]
func.func @repack(%t: tuple<i64, i64>) -> (tuple<i64, i64>, tuple<i64, i64>) {
  %a = lam.tuple.get %t[0] : tuple<i64, i64>
  %b = lam.tuple.get %t[1] : tuple<i64, i64>
  %same = lam.tuple.make(%a, %b) : tuple<i64, i64>
  %swapped = lam.tuple.make(%b, %a) : tuple<i64, i64>
  return %same, %swapped : tuple<i64, i64>, tuple<i64, i64>
}

// CHECK-LABEL: func @absent
// CHECK-NEXT:    lam.absent : f64
// CHECK-NEXT:    return
func.func @absent() -> f64 {
  %t = lam.absent : tuple<i64, f64>
  %0 = lam.tuple.get %t[1] : tuple<i64, f64>
  return %0 : f64
}

// CHECK-LABEL: func @division
// CHECK:         arith.divsi
// CHECK:         arith.remsi
// CHECK:         lam.div
func.func @division(%x: i64) -> i64 {
  %three = arith.constant 3 : i64
  %minusOne = arith.constant -1 : i64
  %0 = lam.div %x, %three
  %1 = lam.rem %0, %three
  %2 = lam.div %1, %minusOne
  return %2 : i64
}

// An unused access stays only if it can fail.
// CHECK-LABEL: func @unused
// CHECK-NEXT:    lam.array.get %
// CHECK-NEXT:    return
func.func @unused(%s: !lam.string, %i: i64) {
  %0 = lam.array.get unchecked %s[%i] : !lam.string
  %1 = lam.array.get %s[%i] : !lam.string
  return
}

// CHECK-LABEL: func @names
// CHECK-SAME:    (%[[WORD:.*]]: i64, %[[SET:.*]]: !lam.locset)
// CHECK-NEXT:    %[[TWO:.*]] = arith.constant 2
// CHECK-NEXT:    return %[[TWO]], %[[WORD]], %[[SET]]
func.func @names(%word: i64, %set: !lam.locset) -> (i64, i64, !lam.locset) {
  %second = lam.loc.constant 1
  %0 = lam.loc.to_int %second
  %name = lam.loc.from_int %word
  %1 = lam.loc.to_int %name
  %2 = lam.locset(%set) : !lam.locset
  return %0, %1, %2 : i64, i64, !lam.locset
}

func.func private @add(i64, i64) -> i64

// CHECK-LABEL: func @knownClosure
// CHECK-SAME:    (%[[X:.*]]: i64, %[[Y:.*]]: i64)
// CHECK-NEXT:    lam.call @add(%[[X]], %[[Y]])
func.func @knownClosure(%x: i64, %y: i64) -> i64 {
  %f = lam.closure @add(%x) : (i64) -> !lam.fn<(i64) -> i64>
  %0 = lam.apply %f(%y) : !lam.fn<(i64) -> i64>
  return %0 : i64
}
