// RUN: lamfork-opt %s --lam-count-references \
// RUN:   | FileCheck %s --implicit-check-not=lam.retain --implicit-check-not=lam.release

!cons = tuple<i64, !lam.ref>
func.func private @make() -> !lam.ref
func.func private @consume(!lam.ref)

// A list that is only walked is borrowed, all along the loop.
// CHECK-LABEL: func private @walk(
func.func private @walk(%list: !lam.ref) {
  cf.br ^loop(%list : !lam.ref)
^loop(%cell: !lam.ref):
  %empty = lam.is_null %cell
  cf.cond_br %empty, ^exit, ^next
^next:
  %tail = lam.cell.load %cell[1] : !cons
  cf.br ^loop(%tail : !lam.ref)
^exit:
  return
}

// CHECK-LABEL: func private @lend(
// CHECK:         call @walk(%[[LIST:[0-9]+]])
// CHECK-NEXT:    lam.release %[[LIST]]
func.func private @lend() {
  %list = call @make() : () -> !lam.ref
  call @walk(%list) : (!lam.ref) -> ()
  return
}

// Only the last use is a move, and a static value is never counted.
// CHECK-LABEL: func private @twice(
// CHECK:         lam.retain %[[X:.*]]
// CHECK-NEXT:    lam.cell.new 0(%[[X]], %[[X]],
func.func private @twice(%x: !lam.ref) -> !lam.ref {
  %nil = lam.null : !lam.ref
  %0 = lam.cell.new 0(%x, %x, %nil) : !lam.ref, !lam.ref, !lam.ref
  return %0 : !lam.ref
}

// CHECK-LABEL: func private @onePath(
// CHECK-SAME:    %[[X:[^ ]*]]: !lam.ref)
// CHECK-NEXT:    cf.cond_br %{{.*}}, ^{{.*}}, ^[[EDGE:.*]]
// CHECK-NEXT:  ^[[EDGE]]:
// CHECK-NEXT:    lam.release %[[X]]
func.func private @onePath(%c: i1, %x: !lam.ref) {
  cf.cond_br %c, ^use, ^exit
^use:
  call @consume(%x) : (!lam.ref) -> ()
  cf.br ^exit
^exit:
  return
}

// An element needs no count while its buffer lives, and gets one if it outlives it.
// CHECK-LABEL: func private @element(
// CHECK:         %[[ELEMENT:.*]] = lam.buffer.load
// CHECK-NEXT:    call @walk(%[[ELEMENT]])
// CHECK-NEXT:    lam.retain %[[ELEMENT]]
// CHECK-NEXT:    call @consume
// CHECK-NEXT:    call @walk(%[[ELEMENT]])
// CHECK-NEXT:    lam.release %[[ELEMENT]]
func.func private @element(%buffer: !lam.ref, %address: !llvm.ptr) {
  %element = lam.buffer.load %buffer[%address] : !lam.ref of tuple<!lam.ref>
  call @walk(%element) : (!lam.ref) -> ()
  call @consume(%buffer) : (!lam.ref) -> ()
  call @walk(%element) : (!lam.ref) -> ()
  return
}

// A unique cell hands its count of a field to that field's user.
// CHECK-LABEL: func @tail(
// CHECK-SAME:    %[[CELL:.*]]: !lam.ref)
// CHECK-NEXT:    %[[TAIL:.*]] = lam.cell.load %[[CELL]][1]
// CHECK-NEXT:    lam.is_unique %[[CELL]]
// CHECK:         %[[HEAD:.*]] = lam.cell.load moves %[[CELL]][0]
// CHECK-NEXT:    lam.release %[[HEAD]]
// CHECK-NEXT:    lam.cell.free %[[CELL]]
// CHECK:         lam.retain %[[TAIL]]
// CHECK-NEXT:    lam.release %[[CELL]]
func.func @tail(%cell: !lam.ref) -> !lam.ref {
  %tail = lam.cell.load %cell[1] : tuple<!lam.ref, !lam.ref>
  return %tail : !lam.ref
}

// Nothing may follow a tail call, so its callee owns what it only reads.
// CHECK-LABEL: func private @tailCaller(
// CHECK-NEXT:    lam.release
// CHECK:         {lam.tail}
// CHECK-NEXT:    return
func.func private @tailCaller(%old: !lam.ref) {
  %new = call @make() : () -> !lam.ref
  call @tailCaller(%new) {lam.tail} : (!lam.ref) -> ()
  return
}

// CHECK-LABEL: func private @choose(
// CHECK-NEXT:    %[[CHOSEN:.*]] = arith.select
// CHECK-NEXT:    lam.retain %[[CHOSEN]]
// CHECK-COUNT-2: lam.release
func.func private @choose(%c: i1, %a: !lam.ref, %b: !lam.ref) -> !lam.ref {
  %0 = arith.select %c, %a, %b : !lam.ref
  return %0 : !lam.ref
}
