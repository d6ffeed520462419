// The upstream ops that have no direct counterpart in LLVM run.
// RUN: not lamfork run %s 2>&1 | FileCheck %s --match-full-lines

lam.locations ["A"]

func.func private @print(%text: !lam.string) -> tuple<> {
  %unit = lam.runtime_call "lamfork_print"(%text) : (!lam.string) -> tuple<>
  return %unit : tuple<>
}

func.func private @integers(%seven: i64) -> !lam.string {
  %three = arith.constant 3 : i64
  %minusOne = arith.constant -1 : i64
  %minusThree = arith.constant -3 : i64
  %a = arith.ceildivsi %seven, %three : i64
  %b = arith.ceildivui %seven, %three : i64
  %c = arith.floordivsi %seven, %minusThree : i64
  %d = math.ipowi %minusThree, %seven : i64
  %e = math.ipowi %seven, %minusThree : i64
  %f = math.ipowi %minusOne, %minusThree : i64
  // CHECK: (3, 3, -3, -2187, 0, -1)
  %all = lam.tuple.make(%a, %b, %c, %d, %e, %f) : tuple<i64, i64, i64, i64, i64, i64>
  %empty = lam.string ""
  %text = lam.format %empty, %all : tuple<i64, i64, i64, i64, i64, i64>
  return %text : !lam.string
}

func.func private @floats(%seven: i64) -> !lam.string {
  %x = arith.sitofp %seven : i64 to f64
  %zero = arith.subf %x, %x : f64
  %minusZero = arith.negf %zero : f64
  %nan = arith.divf %zero, %zero : f64
  %two = arith.constant 2.0 : f64
  %minusThree = arith.constant -3 : i32
  %a = math.fpowi %two, %minusThree : f64, i32
  %b = math.clampf %x to [%zero, %two] : f64
  %c = arith.maxnumf %minusZero, %zero : f64
  %d = arith.minnumf %nan, %x : f64
  %e = math.erf %two : f64
  %f = math.isinf %nan : f64
  %g = math.isnormal %x : f64
  // CHECK-NEXT: (0.125, 2.0, 0.0, 7.0, 0.9953222650189527, false, true)
  %all = lam.tuple.make(%a, %b, %c, %d, %e, %f, %g) : tuple<f64, f64, f64, f64, f64, i1, i1>
  %empty = lam.string ""
  %text = lam.format %empty, %all : tuple<f64, f64, f64, f64, f64, i1, i1>
  return %text : !lam.string
}

chor.func @main() -> tuple<> team {A} {
  %step = chor.local io () -> !chor.at<tuple<>, {A}> {
    %minus = arith.constant -7 : i64
    %seven = lam.extern_call "labs"(%minus) : (i64) -> i64
    %holds = arith.cmpi sgt, %seven, %minus : i64
    cf.assert %holds, "never shown"
    %integers = lam.call @integers(%seven) : (i64) -> !lam.string
    %first = lam.call @print(%integers) : (!lam.string) -> tuple<>
    %floats = lam.call @floats(%seven) : (i64) -> !lam.string
    %unit = lam.call @print(%floats) : (!lam.string) -> tuple<>
    %fails = arith.cmpi slt, %seven, %minus : i64
    // CHECK-NEXT: {{.*}}run.mlir:[[@LINE+1]]:5: runtime error at A: 100% wrong
    cf.assert %fails, "100% wrong"
    chor.result %unit : tuple<>
  }
  %done = chor.pack ()
  chor.yield %done : tuple<>
}
