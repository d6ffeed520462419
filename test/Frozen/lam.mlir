// Every type and op of the lam dialect, as version 0.1 wrote them. Later
// releases must still read this file: add to it, but change nothing.

// RUN: lamfork-opt %s -o %t.custom
// RUN: lamfork-opt %s --mlir-print-op-generic | lamfork-opt | diff - %t.custom
// RUN: lamfork-opt %t.custom | diff - %t.custom
// RUN: lamfork-opt %s --lam-to-llvm-pipeline | lamfork-translate --mlir-to-llvmir -o /dev/null

!ints = !lam.array<i64>
!option = !lam.data<@Option[i64]>
!pair = !lam.data<@Pair[!lam.string]>
!identity = !lam.forall<1, <(!lam.bound<0, 0>) -> !lam.bound<0, 0>>>

lam.locations ["Client", "Server"]
lam.struct @Pair["T"] {"first": !lam.param<"T">, "second": i64}
lam.enum @Option["T"] {"None": tuple<>, "Some": tuple<!lam.param<"T">>}
lam.global @primes : !ints = @computePrimes

func.func private @computePrimes() -> !ints {
  %two = arith.constant 2 : i64
  %0 = lam.array.make [%two, %two] : !ints
  return %0 : !ints
}

func.func @sequences(%s: !lam.string, %i: i64) -> tuple<!ints, i64, i1> {
  %hello = lam.string "hello"
  %order = lam.string.compare %s, %hello
  %same = lam.string.equal %s, %hello
  %byte = lam.array.get unchecked %s[%i] : !lam.string
  %primes = lam.global.get @primes : !ints
  %0 = lam.array.allocate %i : !ints
  %n = lam.array.length %0 : !ints
  %site = lam.site "frozen.lfk", 3, 7
  %1 = lam.array.set %0[%i], %byte at %site : !ints
  %rest, %x = lam.array.take %1[%i] : !ints
  %2 = lam.array.slice %rest[%i, %n] : !ints
  %3 = lam.array.push %2, %x : !ints
  %4 = lam.array.append %3, %primes : !ints
  %all = lam.tuple.make(%4, %order, %same) : tuple<!ints, i64, i1>
  return %all : tuple<!ints, i64, i1>
}

func.func @data(%t: tuple<i64, !lam.string>) -> i64 {
  %n = lam.tuple.get %t[0] : tuple<i64, !lam.string>
  %s = lam.absent : !lam.string
  %0 = lam.struct.make(%s, %n) : (!lam.string, i64) -> !pair
  %rest, %first = lam.struct.take %0[0] : !pair -> !lam.string
  %1 = lam.struct.set %rest[0], %first : !pair, !lam.string
  %second = lam.struct.get %1[1] : !pair -> i64
  %some = lam.variant.make 1(%second) : (i64) -> !option
  %tag = lam.variant.tag %some : !option
  %x = lam.variant.payload %some as 1[0] : !option -> i64
  %q = lam.div %x, %tag
  %r = lam.rem %q, %x
  return %r : i64
}

func.func private @fail(%message: !lam.string) -> !lam.param<"T">
    attributes {lam.prelude, lam.type_params = ["T"]} {
  %never = lam.panic %message : !lam.param<"T">
  return %never : !lam.param<"T">
}

func.func @calls(%s: !lam.string, %f: !lam.fn<() -> f64>) -> f64 {
  %id = lam.lambda["U"] recursive : !identity {
  ^bb0(%self: !identity, %x: !lam.param<"U">):
    lam.return %x : !lam.param<"U">
  }
  %x = lam.apply %f() : !lam.fn<() -> f64>
  %y = lam.apply %id[f64](%x) : !identity
  %z = lam.extern_call "cbrt"(%y) : (f64) -> f64
  %text = lam.runtime_call "lamfork_format_float"(%z) : (f64) -> !lam.string
  %later = lam.closure @fail[i64](%text) : (!lam.string) -> !lam.fn<() -> i64>
  %never = lam.call @fail[f64](%s) : (!lam.string) -> f64
  return %never : f64
}

func.func @bundles(%f: !lam.fn<(i64) -> i64>) -> !lam.fn<(i64) -> i64> {
  %id = lam.bundle(%f) : (!lam.fn<(i64) -> i64>) -> !identity
  %g = lam.bundle.get %id[0] : !identity -> !lam.fn<(i64) -> i64>
  return %g : !lam.fn<(i64) -> i64>
}

func.func @locations(%others: !lam.locset) -> tuple<i1, !lam.array<!lam.loc>> {
  %server = lam.loc.constant 1
  %word = lam.loc.to_int %server
  %name = lam.loc.from_int %word
  %team = lam.locset(%name, %others) : !lam.loc, !lam.locset
  %member = lam.locset.contains %team, %server
  %names = lam.locset.members %team
  %both = lam.tuple.make(%member, %names) : tuple<i1, !lam.array<!lam.loc>>
  return %both : tuple<i1, !lam.array<!lam.loc>>
}

func.func @structure(%a: !pair, %b: !pair, %prefix: !lam.string) -> !lam.string {
  %same = lam.equal %a, %b : !pair
  %order = lam.compare %a, %b : !pair
  %hash = lam.hash %a : !pair
  %text = lam.format quoted %prefix, %a : !pair
  return %text : !lam.string
}

lam.slot @cache : !lam.ref

func.func private @code(%closure: !lam.ref, %x: i64) -> i64 attributes {lam.entry} {
  return %x : i64
}

func.func @cells(%x: i64, %proven: i1) -> i64 {
  %nil = lam.null : !lam.ref
  %empty = lam.is_null %nil
  %cons = lam.cell.new 1(%x, %nil) : i64, !lam.ref
  %tag = lam.cell.tag %cons or 0
  %mine = lam.cell.own %cons unless %proven
  %tail = lam.cell.load moves %mine[1] : tuple<i64, !lam.ref>
  %head = lam.cell.load nullable %mine[0] : tuple<i64, !lam.ref>
  lam.cell.store %mine[1], %tail : !lam.ref
  %last = lam.is_unique %mine
  lam.retain %mine
  lam.release %mine
  lam.cell.free %mine : tuple<i64, !lam.ref>
  %closure = lam.cell.new 0 @code()
  lam.slot.store @cache, %closure : !lam.ref
  %cached = lam.slot.load @cache : !lam.ref
  %y = lam.cell.call %cached(%head) : (i64) -> i64
  return %y : i64
}

func.func @buffers(%n: i64, %ok: i1, %site: !lam.site) -> i8 {
  %hello, %from = lam.buffer.constant "hello"
  %buffer, %data = lam.buffer.new %n at %site : tuple<i8>
  %mine, %to = lam.buffer.own %buffer[%data, %n] grow %n unless %ok at %site : tuple<i8>
  lam.buffer.copy %n from %hello[%from] to %mine[%to] : tuple<i8>
  lam.check %ok, "index %ld is out of range"(%n) at %site
  %x = lam.buffer.load %mine[%to] : i8 of tuple<i8>
  lam.buffer.store %mine[%to], %x unless %ok : i8 of tuple<i8>
  %read:4 = lam.c_call "lamfork_read_line"() -> i1 writes !lam.ref, !llvm.ptr, i64
  %s = lam.pack(%read#1, %read#2, %read#3) : (!lam.ref, !llvm.ptr, i64) -> !lam.string
  %leaves:3 = lam.unpack %s : (!lam.string) -> (!lam.ref, !llvm.ptr, i64)
  return %x : i8
}
