// RUN: lamfork-opt %s --net-to-llvm-pipeline | FileCheck %s

lam.locations ["A", "B"]

// CHECK-LABEL: llvm.func @lamfork_main(
func.func @lamfork_main(%index: i64) -> tuple<> {
  // CHECK: llvm.call @lamfork_self(
  %me = net.self
  %peer = lam.loc.constant 1

  // A scalar travels as a word, and anything else with its layout.
  // CHECK: llvm.call @lamfork_receive_word(
  %number = net.recv from %peer : f64
  // CHECK: llvm.call @lamfork_send_word(
  net.send %number : f64 to %me : !lam.loc
  // CHECK: llvm.call @lamfork_receive(
  %text = net.recv from %peer : !lam.string
  // CHECK: llvm.call @lamfork_send(
  net.send %text : !lam.string to %peer : !lam.loc

  // CHECK: llvm.call @lamfork_should_fork(
  %real = net.should_fork
  net.send %real : i1 to %peer : !lam.loc

  // CHECK: %[[STAYS:.*]] = llvm.mlir.constant(false)
  // CHECK: llvm.call @lamfork_fork({{.*}}, %[[STAYS]])
  %w = net.fork pinned {
  ^bb0(%child: !lam.loc):
    net.exit
  }
  // CHECK: llvm.call @lamfork_fork_pooled(
  %v = net.fork {
  ^bb0(%child: !lam.loc):
    net.exit
  }
  %unit = lam.tuple.make() : tuple<>
  return %unit : tuple<>
}
