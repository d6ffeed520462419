// RUN: %build/bin/lamfork-opt %s | %build/bin/lamfork-opt | FileCheck %s
// RUN: %build/bin/lamfork-opt %s --mlir-print-debuginfo=false | FileCheck %s --check-prefix=BARE
// RUN: lamfork-opt %s | FileCheck %s --check-prefix=BARE

// Source places survive a pipe with no flag.
// CHECK: loc("sum.lfk":3:7)
// BARE-NOT: loc(
func.func private @declared() loc("sum.lfk":3:7)
