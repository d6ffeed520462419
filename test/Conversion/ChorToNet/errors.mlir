// What projection rejects in IR that verifies, but that the front end would never write.
// RUN: lamfork-opt %s --chor-epp --split-input-file --verify-diagnostics

lam.locations ["A", "B"]
chor.func @f(%x: !chor.at<i64, {B}>) -> tuple<> team {A, B} {
  chor.fork w by A tells {} {
    // expected-error @+1 {{`B` does not know the name `w`}}
    %0 = chor.send %x from B to {w} : !chor.at<i64, {B}>
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

// expected-error @+1 {{has the name that projection gives to the entry}}
func.func private @lamfork_main(i64) -> tuple<>
chor.func @main() -> tuple<> team all {
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}
