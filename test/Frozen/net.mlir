// Text that a release wrote, with every op of `net`. Users have such files, so
// every later release must read this one. Never edit it.
// RUN: lamfork-opt %s | lamfork-opt | FileCheck %s
// RUN: lamfork-opt %s --mlir-print-op-generic | lamfork-opt | FileCheck %s
// RUN: lamfork build %s -o %t && %t | FileCheck %s --check-prefix=OUT

// OUT: hello from a thread

lam.locations ["A"]

func.func @lamfork_main(%index: i64) -> tuple<> {
  // CHECK: net.self
  %me = net.self
  // CHECK: net.fork pinned {
  // CHECK-NEXT: ^bb0(%{{.*}}: !lam.loc):
  %w = net.fork pinned {
  ^bb0(%child: !lam.loc):
    // CHECK: net.allow from %{{.*}} -> !lam.string
    // CHECK-NEXT: case "Quiet" {
    %text = net.allow from %me -> !lam.string
    case "Quiet" {
      %empty = lam.string ""
      // CHECK: net.yield %{{.*}} : !lam.string
      net.yield %empty : !lam.string
    }
    // CHECK: case "Speak" {
    case "Speak" {
      // CHECK: net.recv from %{{.*}} : !lam.string
      %received = net.recv from %me : !lam.string
      net.yield %received : !lam.string
    }
    // CHECK: net.compute io (%{{.*}} = %{{.*}} : !lam.string) -> tuple<> {
    %printed = net.compute io (%line = %text : !lam.string) -> tuple<> {
      %unit = lam.runtime_call "lamfork_print"(%line) : (!lam.string) -> tuple<>
      net.yield %unit : tuple<>
    }
    // CHECK: net.exit
    net.exit
  }
  // CHECK: net.choose "Speak" to %{{.*}} : !lam.loc
  net.choose "Speak" to %w : !lam.loc
  // CHECK: net.compute derived () -> !lam.string {
  %greeting = net.compute derived () -> !lam.string {
    %literal = lam.string "hello from a thread"
    net.yield %literal : !lam.string
  }
  %both = lam.locset(%me, %w) : !lam.loc, !lam.loc
  // CHECK: net.am_i %{{.*}} : !lam.locset
  %member = net.am_i %both : !lam.locset
  scf.if %member {
    // CHECK: net.send %{{.*}} : !lam.string to %{{.*}}, %{{.*}} : !lam.loc, !lam.locset
    net.send %greeting : !lam.string to %w, %both : !lam.loc, !lam.locset
  }

  %unit = lam.tuple.make() : tuple<>
  // CHECK: net.should_fork
  %real = net.should_fork
  scf.if %real {
    %task = lam.lambda : !lam.fn<() -> tuple<>> {
      lam.return %unit : tuple<>
    }
    // CHECK: net.spawn pinned %{{.*}}
    %idle = net.spawn pinned %task
  }
  return %unit : tuple<>
}
