// Text with the ops of `net` for groups and pools. Never edit it.
// RUN: lamfork-opt %s --mlir-print-op-generic | lamfork-opt | lamfork run - | FileCheck %s
// CHECK: [3, 0, 1, 2]

module {
  lam.locations ["Main"]
  func.func private @print(%arg0: !lam.param<"T">) -> tuple<> attributes {lam.prelude, lam.type_params = ["T"]} {
    %0 = lam.string ""
    %1 = lam.format %0, %arg0 : !lam.param<"T">
    %2 = lam.runtime_call "lamfork_print"(%1) : (!lam.string) -> tuple<>
    return %2 : tuple<>
  }
  func.func private @main.Main() -> tuple<> attributes {net.roles = ["Main"]} {
    %0 = net.self
    %1 = net.should_fork
    scf.if %1 {
      %3 = net.fork {
      ^bb0(%arg0: !lam.loc):
        %12 = lam.loc.constant 0
        %13 = net.recv from %12 : !lam.loc
        %14 = net.compute () -> i64 {
          %c3_i64 = arith.constant 3 : i64
          net.yield %c3_i64 : i64
        }
        net.send %14 : i64 to %13 : !lam.loc
        net.exit
      }
      %4 = net.fork {
      ^bb0(%arg0: !lam.loc):
        %12 = net.recv from %3 : i64
        %13 = net.compute (%arg1 = %12 : i64) -> i64 {
          %c1_i64 = arith.constant 1 : i64
          %15 = arith.addi %arg1, %c1_i64 : i64
          net.yield %15 : i64
        }
        %14 = lam.loc.constant 0
        net.send %13 : i64 to %14 : !lam.loc
        net.exit
      } attributes {pooled}
      net.send %4 : !lam.loc to %3 : !lam.loc
      %5 = net.recv from %4 : i64
      %6 = net.compute (%arg0 = %5 : i64) -> i64 {
        net.yield %arg0 : i64
      }
      %7 = net.fork_group %6 {
      ^bb0(%arg0: !lam.loc, %arg1: !lam.locset):
        %12 = lam.call @ranks.S(%arg1) : (!lam.locset) -> i64
        %13 = net.compute derived () -> i64 {
          %c1_i64 = arith.constant 1 : i64
          net.yield %c1_i64 : i64
        }
        %14 = lam.call @rotate.S[i64](%arg1, %12, %13) : (!lam.locset, i64, i64) -> i64
        %15 = lam.loc.constant 0
        %16 = lam.locset(%15) : !lam.loc
        %17 = lam.call @gather.S[i64](%arg1, %16, %14) : (!lam.locset, !lam.locset, i64) -> !lam.array<i64>
        net.exit
      }
      %8 = lam.loc.constant 0
      %9 = lam.locset(%8) : !lam.loc
      %10 = lam.call @gather.R[i64](%7, %9) : (!lam.locset, !lam.locset) -> !lam.array<i64>
      %11 = net.compute io (%arg0 = %10 : !lam.array<i64>) -> tuple<> {
        %12 = lam.call @print[!lam.array<i64>](%arg0) : (!lam.array<i64>) -> tuple<>
        net.yield %12 : tuple<>
      }
    } else {
      %3 = net.fork {
      ^bb0(%arg0: !lam.loc):
        %12 = net.recv from %0 : i64
        %13 = net.compute (%arg1 = %12 : i64) -> i64 {
          %c1_i64 = arith.constant 1 : i64
          %15 = arith.addi %arg1, %c1_i64 : i64
          net.yield %15 : i64
        }
        %14 = lam.loc.constant 0
        net.send %13 : i64 to %14 : !lam.loc
        net.exit
      } attributes {pooled}
      %4 = net.compute () -> i64 {
        %c3_i64 = arith.constant 3 : i64
        net.yield %c3_i64 : i64
      }
      net.send %4 : i64 to %3 : !lam.loc
      %5 = net.recv from %3 : i64
      %6 = net.compute (%arg0 = %5 : i64) -> i64 {
        net.yield %arg0 : i64
      }
      %7 = net.fork_group %6 {
      ^bb0(%arg0: !lam.loc, %arg1: !lam.locset):
        %12 = lam.call @ranks.S(%arg1) : (!lam.locset) -> i64
        %13 = net.compute derived () -> i64 {
          %c1_i64 = arith.constant 1 : i64
          net.yield %c1_i64 : i64
        }
        %14 = lam.call @rotate.S[i64](%arg1, %12, %13) : (!lam.locset, i64, i64) -> i64
        %15 = lam.loc.constant 0
        %16 = lam.locset(%15) : !lam.loc
        %17 = lam.call @gather.S[i64](%arg1, %16, %14) : (!lam.locset, !lam.locset, i64) -> !lam.array<i64>
        net.exit
      }
      %8 = lam.loc.constant 0
      %9 = lam.locset(%8) : !lam.loc
      %10 = lam.call @gather.R[i64](%7, %9) : (!lam.locset, !lam.locset) -> !lam.array<i64>
      %11 = net.compute io (%arg0 = %10 : !lam.array<i64>) -> tuple<> {
        %12 = lam.call @print[!lam.array<i64>](%arg0) : (!lam.array<i64>) -> tuple<>
        net.yield %12 : tuple<>
      }
    }
    %2 = lam.tuple.make() : tuple<>
    return %2 : tuple<>
  }
  func.func private @ranks.S(%arg0: !lam.locset) -> i64 attributes {lam.prelude, net.roles = ["S"]} {
    %0 = net.position in %arg0
    return %0 : i64
  }
  func.func private @rotate.S(%arg0: !lam.locset, %arg1: !lam.param<"T">, %arg2: i64) -> !lam.param<"T"> attributes {lam.prelude, lam.type_params = ["T"], net.roles = ["S"]} {
    %result, %found = net.shift cyclic %arg1 by %arg2 in %arg0 : !lam.param<"T">
    return %result : !lam.param<"T">
  }
  func.func private @gather.S(%arg0: !lam.locset, %arg1: !lam.locset, %arg2: !lam.param<"T">) -> !lam.array<!lam.param<"T">> attributes {lam.prelude, lam.type_params = ["T"], net.roles = ["S"]} {
    %0 = net.gather %arg2 from %arg0 to %arg1 : !lam.param<"T">
    %1 = lam.absent : !lam.array<!lam.param<"T">>
    return %1 : !lam.array<!lam.param<"T">>
  }
  func.func private @gather.R(%arg0: !lam.locset, %arg1: !lam.locset) -> !lam.array<!lam.param<"T">> attributes {lam.prelude, lam.type_params = ["T"], net.roles = ["R"]} {
    %0 = lam.absent : !lam.param<"T">
    %1 = net.gather %0 from %arg0 to %arg1 : !lam.param<"T">
    return %1 : !lam.array<!lam.param<"T">>
  }
  func.func @lamfork_main(%arg0: i64) -> tuple<> {
    %0 = arith.index_cast %arg0 : i64 to index
    scf.index_switch %0 
    case 0 {
      %2 = lam.call @main.Main() : () -> tuple<>
      scf.yield
    }
    default {
    }
    %1 = lam.tuple.make() : tuple<>
    return %1 : tuple<>
  }
}
