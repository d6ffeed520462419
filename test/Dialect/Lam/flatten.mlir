// RUN: lamfork-opt %s --split-input-file --verify-diagnostics --allow-unregistered-dialect --lam-flatten | FileCheck %s

lam.enum @Option["T"] {"None": tuple<>, "Some": tuple<!lam.param<"T">>}
lam.enum @Token {"Number": tuple<i64>, "Word": tuple<!lam.string, i64>, "Name": tuple<!lam.string>}
lam.enum @List {"Nil": tuple<>, "Cons": tuple<i64, !lam.data<@List>>}
lam.struct @Node {"next": !lam.data<@Option[!lam.data<@Node>]>, "weight": f64}
lam.struct @Rose {"children": !lam.array<!lam.data<@Rose>>}
!four = tuple<i64, i64, i64, i64>

// CHECK: @unit(){{$}}
func.func private @unit(tuple<>)
// CHECK: @option(i64, f64){{$}}
func.func private @option(!lam.data<@Option[f64]>)
// Variants share their slots.
// CHECK: @token(i64, i64, !lam.ref, !llvm.ptr, i64){{$}}
func.func private @token(!lam.data<@Token>)
// Only the type that is declared in terms of itself is boxed.
// CHECK: @node(!lam.ref) -> (i64, !lam.ref)
func.func private @node(!lam.data<@Node>) -> !lam.data<@Option[!lam.data<@Node>]>
// CHECK: @rose(!lam.ref, !llvm.ptr, i64){{$}}
func.func private @rose(!lam.data<@Rose>)
// CHECK: @large(!lam.ref){{$}}
func.func private @large(tuple<!four, !four, !four, !four, i1>)

// CHECK-LABEL: func @list(
// CHECK-SAME:    %[[X:.*]]: i64)
// CHECK-NEXT:    %[[NIL:.*]] = lam.null : !lam.ref
// CHECK-NEXT:    %[[CONS:.*]] = lam.cell.new 1(%[[X]], %[[NIL]])
// CHECK:         lam.is_null %[[CONS]]
// CHECK:         lam.cell.load %[[CONS]][0] : tuple<i64, !lam.ref>
func.func @list(%x: i64) -> (i64, i64) {
  %nil = lam.variant.make 0() : () -> !lam.data<@List>
  %cons = lam.variant.make 1(%x, %nil) : (i64, !lam.data<@List>) -> !lam.data<@List>
  %tag = lam.variant.tag %cons : !lam.data<@List>
  %head = lam.variant.payload %cons as 1[0] : !lam.data<@List> -> i64
  return %tag, %head : i64, i64
}

// CHECK-LABEL: func @boxedUpdate(
// CHECK-NEXT:    %[[MINE:.*]] = lam.cell.own
// CHECK-NEXT:    lam.cell.store %[[MINE]][2]
// CHECK-NEXT:    return %[[MINE]]
func.func @boxedUpdate(%node: !lam.data<@Node>, %x: f64) -> !lam.data<@Node> {
  %0 = lam.struct.set %node[1], %x : !lam.data<@Node>, f64
  return %0 : !lam.data<@Node>
}

// The old element is moved out, so that it gets released.
// CHECK-LABEL: func @set(
// CHECK:         lam.check %{{.*}}, "index %ld is out of range for length %ld"
// CHECK:         %[[MINE:[^,]*]], %{{.*}} = lam.buffer.own
// CHECK:         lam.buffer.load moves %[[MINE]]
// CHECK:         lam.buffer.store %[[MINE]]
func.func @set(%xs: !lam.array<!lam.data<@List>>, %i: i64, %x: !lam.data<@List>) -> !lam.array<!lam.data<@List>> {
  %0 = lam.array.set %xs[%i], %x : !lam.array<!lam.data<@List>>
  return %0 : !lam.array<!lam.data<@List>>
}

// A row that is set again at once stays in its slot unless it moves.
// CHECK-LABEL: func @path(
// CHECK-NOT:     lam.null
// CHECK:         lam.buffer.store {{.*}} : f64
// CHECK-COUNT-2: lam.buffer.store {{.*}} unless
// CHECK-NEXT:    return
func.func @path(%grid: !lam.array<!lam.array<f64>>, %i: i64, %x: f64) -> !lam.array<!lam.array<f64>> {
  %rest, %row = lam.array.take %grid[%i] : !lam.array<!lam.array<f64>>
  %new = lam.array.set %row[%i], %x : !lam.array<f64>
  %0 = lam.array.set unchecked %rest[%i], %new : !lam.array<!lam.array<f64>>
  return %0 : !lam.array<!lam.array<f64>>
}

// CHECK-LABEL: func @constants(
// CHECK:         lam.buffer.constant dense<[1, 2]>
// CHECK:         lam.buffer.constant dense<[1, 3]>
func.func @constants() -> (!lam.array<i64>, !lam.locset) {
  %one = arith.constant 1 : i64
  %two = arith.constant 2 : i64
  %0 = lam.array.make [%one, %two] : !lam.array<i64>
  %a = lam.loc.constant 0
  %c = lam.loc.constant 2
  %1 = lam.locset(%c, %a, %c) : !lam.loc, !lam.loc, !lam.loc
  return %0, %1 : !lam.array<i64>, !lam.locset
}

// CHECK-LABEL: func @foreign(
// CHECK-NEXT:    %[[PACKED:.*]] = lam.pack
// CHECK-NEXT:    %[[REPLY:.*]] = "test.exchange"(%[[PACKED]], %{{.*}}) : (!lam.string, i64)
// CHECK-NEXT:    lam.unpack %[[REPLY]] : (!lam.loc) -> i64
func.func @foreign(%s: !lam.string, %x: i64) -> !lam.loc {
  %0 = "test.exchange"(%s, %x) : (!lam.string, i64) -> !lam.loc
  return %0 : !lam.loc
}

// -----

// CHECK-LABEL: func private @add.entry(
// CHECK-SAME:    %[[CLOSURE:.*]]: !lam.ref, %[[X:.*]]: i64) -> i64 attributes {lam.entry}
// CHECK-NEXT:    %[[N:.*]] = lam.cell.load %[[CLOSURE]][1] : tuple<!llvm.ptr, i64>
// CHECK-NEXT:    call @add(%[[N]], %[[X]])
func.func private @add(i64, i64) -> i64

// CHECK-LABEL: func @closure(
// CHECK-NEXT:    %[[F:.*]] = lam.cell.new 0 @add.entry(
// CHECK-NEXT:    lam.cell.call %[[F]](
func.func @closure(%n: i64) -> i64 {
  %f = lam.closure @add(%n) : (i64) -> !lam.fn<(i64) -> i64>
  %0 = lam.apply %f(%n) : !lam.fn<(i64) -> i64>
  return %0 : i64
}

// -----

// CHECK:       lam.slot @[[NUMBER:.*]] : i64
// CHECK:       lam.slot @[[CLOSURE:.*]] : !lam.ref
// CHECK-LABEL: func @lamfork_init()
// CHECK-NEXT:    %[[VALUE:.*]]:2 = call @init()
// CHECK-NEXT:    lam.slot.store @[[NUMBER]], %[[VALUE]]#0
// CHECK-NEXT:    lam.slot.store @[[CLOSURE]], %[[VALUE]]#1
// CHECK-LABEL: func @lamfork_fini()
// CHECK-NEXT:    %[[NULL:.*]] = lam.null
// CHECK-NEXT:    lam.slot.store @[[CLOSURE]], %[[NULL]]
lam.global @g : tuple<i64, !lam.fn<() -> i64>> = @init
func.func private @init() -> tuple<i64, !lam.fn<() -> i64>>

// -----

// expected-error @+1 {{uses '!lam.data<@Undeclared>', which has no representation}}
func.func private @undeclared(tuple<!lam.data<@Undeclared>>)

// -----

func.func @structural(%x: i64) {
  // expected-error @+1 {{must be monomorphised first}}
  %0 = lam.hash %x : i64
  return
}
