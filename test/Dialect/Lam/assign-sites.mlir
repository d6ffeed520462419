// RUN: lamfork-opt %s --lam-assign-sites | FileCheck %s

// CHECK-LABEL: func private @divide(
// CHECK-SAME:    %[[SITE:[^ ]*]]: !lam.site)
// CHECK-NEXT:    lam.div {{.*}} at %[[SITE]]
func.func private @divide(%x: i64) -> i64 attributes {lam.prelude} {
  %0 = lam.div %x, %x
  return %0 : i64
}

// CHECK-LABEL: func private @wrapper(
// CHECK-SAME:    %[[SITE:[^ ]*]]: !lam.site)
// CHECK-NEXT:    lam.call @divide(%{{.*}}, %[[SITE]])
func.func private @wrapper(%x: i64) -> i64 attributes {lam.prelude} {
  %0 = lam.call @divide(%x) : (i64) -> i64
  return %0 : i64
}

// CHECK-LABEL: func private @cannotFail(
// CHECK-NOT:     !lam.site
func.func private @cannotFail(%s: !lam.string, %i: i64) -> i64 attributes {lam.prelude} {
  %0 = lam.array.get unchecked %s[%i] : !lam.string
  return %0 : i64
}

// CHECK-LABEL: func @program(
// CHECK-NEXT:    %[[CALL:.*]] = lam.site "a.lfk", 3, 7
// CHECK-NEXT:    lam.call @wrapper(%{{.*}}, %[[CALL]])
// CHECK-NEXT:    %[[OWN:.*]] = lam.site "a.lfk", 4, 1
// CHECK-NEXT:    lam.rem {{.*}} at %[[OWN]]
func.func @program(%x: i64) -> i64 {
  %0 = lam.call @wrapper(%x) : (i64) -> i64 loc("a.lfk":3:7 to :12)
  %1 = lam.rem %x, %0 loc("r"("a.lfk":4:1))
  return %1 : i64
}
