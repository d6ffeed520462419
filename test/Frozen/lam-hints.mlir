// The hints of the lam dialect. Later releases must still read this file:
// change nothing in it.

// RUN: lamfork-opt %s -o %t.custom
// RUN: lamfork-opt %s --mlir-print-op-generic | lamfork-opt | diff - %t.custom
// RUN: lamfork-opt %t.custom | diff - %t.custom
// RUN: lamfork-opt %s --lam-to-llvm-pipeline | lamfork-translate --mlir-to-llvmir -o /dev/null

!ints = !lam.array<i64>
!step = !lam.fn<(i64, i64) -> i64>

func.func @hints(%xs: !ints, %ys: !ints, %f: !step, %i: i64) -> tuple<!ints, !ints, i1, i1, i64> {
  lam.array.prefetch %xs[%i] : !ints
  %grown, %rest = lam.array.absorb %xs, %ys : !ints
  %moves = lam.closure.may_reuse %f : !step
  %commutes = lam.closure.only_adds %f : !step
  %hash = lam.hash quick %i : i64
  %sum = lam.add_if_integers %hash, %i : i64
  %all = lam.tuple.make(%grown, %rest, %moves, %commutes, %sum) : tuple<!ints, !ints, i1, i1, i64>
  return %all : tuple<!ints, !ints, i1, i1, i64>
}

func.func private @overwrite(!ints, i64, i64) -> !ints attributes {lam.overwrites}

func.func @buffers(%a: !lam.ref, %b: !lam.ref, %data: !llvm.ptr, %n: i64, %site: !lam.site) -> (!lam.ref, !lam.ref) {
  %left, %start, %right = lam.buffer.recut exclusive %a[%data, %n], %b[%data, %n] to %n at %site : tuple<i64>
  return %left, %right : !lam.ref, !lam.ref
}
