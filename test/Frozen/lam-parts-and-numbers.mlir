// What the lam dialect has gained since version 0.1. Later releases must still
// read this file: change nothing in it.

// RUN: lamfork-opt %s -o %t.custom
// RUN: lamfork-opt %s --mlir-print-op-generic | lamfork-opt | diff - %t.custom
// RUN: lamfork-opt %t.custom | diff - %t.custom
// RUN: lamfork-opt %s --lam-to-llvm-pipeline | lamfork-translate --mlir-to-llvmir -o /dev/null

!bytes = !lam.array<ui8>

func.func @numbers(%a: ui8, %x: f32, %n: i64) -> tuple<i8, i64, i1> {
  %b = lam.convert %x : f32 to ui8
  %0 = lam.arithmetic add %a, %b : ui8
  %1 = lam.arithmetic sub %0, %b : ui8
  %2 = lam.arithmetic mul %1, %b : ui8
  %3 = lam.arithmetic div %2, %b : ui8
  %4 = lam.arithmetic rem %3, %b : ui8
  %5 = lam.arithmetic min %4, %b : ui8
  %6 = lam.arithmetic max %5, %b : ui8
  %7 = lam.arithmetic neg %6 : ui8
  %8 = lam.arithmetic abs %7 : ui8
  %bits = lam.sign_cast %8 : ui8 to i8
  %order = lam.compare total %x, %x : f32
  %same = lam.equal total %x, %x : f32
  %q = lam.div unsigned %n, %order
  %r = lam.rem unsigned %q, %n
  %all = lam.tuple.make(%bits, %r, %same) : tuple<i8, i64, i1>
  return %all : tuple<i8, i64, i1>
}

func.func @parts(%s: !lam.string, %i: i64) -> tuple<!bytes, i1, i1> {
  %bytes = lam.bytes_cast %s : !lam.string to !bytes
  %left, %right = lam.array.split %bytes[%i] : !bytes
  %unique = lam.array.is_unique %left : !bytes
  %meet = lam.array.adjoins %left, %right : !bytes
  %0 = lam.array.slice drops %right[%i, %i] : !bytes
  %1 = lam.array.compact %0 : !bytes
  %2 = lam.array.reserve %1, %i : !bytes
  %all = lam.tuple.make(%2, %unique, %meet) : tuple<!bytes, i1, i1>
  return %all : tuple<!bytes, i1, i1>
}

func.func private @code(%closure: !lam.ref) attributes {lam.entry, lam.borrowing_entry = @lent} {
  return
}

func.func private @lent(%closure: !lam.ref) attributes {lam.entry} {
  return
}

func.func @buffers(%n: i64, %ok: i1, %site: !lam.site) -> i1 {
  %buffer, %data = lam.buffer.new %n at %site : tuple<!llvm.struct<(i16, f32)>>
  %grown, %to, %unique = lam.buffer.grow exclusive %buffer[%data, %n] by %n unless %ok at %site
      : tuple<!llvm.struct<(i16, f32)>>
  %left, %right = lam.buffer.split %grown[%to]
  %both, %start = lam.buffer.append exclusive %left[%to, %n], %right[%to, %n] at %site : tuple<!llvm.struct<(i16, f32)>>
  %fitted, %first = lam.buffer.fit %both[%start, %n] for %n at %site : tuple<!llvm.struct<(i16, f32)>>
  %same = lam.buffer.trim %fitted[%first, %n] to %n, %n
  %last = lam.is_unique or_last %same
  %closure = lam.cell.new 0 @code()
  lam.cell.call borrowing %closure() : () -> ()
  return %last : i1
}
