// What the verifiers of groups and of values at each member reject.
// RUN: lamfork-opt %s --split-input-file --verify-diagnostics

lam.locations ["A", "B"]
chor.func @f[S: locset](%x: !chor.at<i64, each {S}>) -> tuple<> team {A, S} {
  // expected-error @+1 {{can only drop holders}}
  %0 = chor.narrow %x : !chor.at<i64, each {S}> to !chor.at<i64, {S}>
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f[S: locset](%x: !chor.at<i64, each {S}>) -> tuple<> team {A, S} {
  // expected-error @+1 {{gives one shared value, so it cannot use}}
  %0 = chor.local (%y = %x : !chor.at<i64, each {S}>) -> !chor.at<i64, {S}> {
    chor.result %y : i64
  }
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f[S: locset](%c: !chor.at<i1, each {S}>) -> tuple<> team {A, S} {
  // expected-error @+1 {{must be located value}}
  chor.if %c : !chor.at<i1, each {S}> {} else {}
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f[S: locset](%x: !chor.at<i64, each {A, S}>) -> tuple<> team {A, S} {
  // expected-error @+1 {{must be located value}}
  %0 = chor.send %x from A to {S} : !chor.at<i64, each {A, S}>
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f[S: locset]() -> tuple<> team {A, S} {
  // expected-error @+1 {{needs a finite set}}
  %0 = chor.ranks () : () -> !chor.at<i64, each all>
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f[S: locset]() -> tuple<> team {A, S} {
  // expected-error @+1 {{but those present are}}
  %0 = chor.ranks () : () -> !chor.at<i64, each {B}>
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f[S: locset]() -> tuple<> team {A, S} {
  // expected-error @+1 {{expected '!chor.at<i64, each {S}>'}}
  %0 = chor.ranks () : () -> !chor.at<f64, each {S}>
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f[S: locset](%n: !chor.at<i64, {S}>) -> tuple<> team {A, S} {
  // expected-error @+1 {{to hold}}
  chor.fork W by A tells {} count %n : !chor.at<i64, {S}> {}
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f[S: locset](%x: !chor.at<i64, each {S}>) -> tuple<> team {A, S} {
  // expected-error @+1 {{expected '!chor.at<!lam.array<i64>, {A}>'}}
  %0 = chor.gather (%x) : (!chor.at<i64, each {S}>) -> !chor.at<i64, {A}>
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f[S: locset](%xs: !chor.at<!lam.array<i64>, {S}>) -> tuple<> team {A, S} {
  // expected-error @+1 {{needs "S" to be a `loc`}}
  %0 = chor.scatter (%xs) : (!chor.at<!lam.array<i64>, {S}>) -> !chor.at<i64, each {S}>
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f[S: locset](%x: !chor.at<i64, each {S}>) -> tuple<> team {A, S} {
  // expected-error @+1 {{needs an array at each sender}}
  %0 = chor.exchange (%x) : (!chor.at<i64, each {S}>) -> !chor.at<i64, each {S}>
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f[S: locset](%x: !chor.at<i64, each {S}>, %k: !chor.at<i64, {A}>) -> tuple<> team {A, S} {
  // expected-error @+1 {{expected '!chor.at<i64, {S}>'}}
  %0 = chor.rotate (%x, %k) : (!chor.at<i64, each {S}>, !chor.at<i64, {A}>) -> !chor.at<i64, each {S}>
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f[S: locset](%x: !chor.at<i64, each {S}>, %k: !chor.at<i64, {S}>) -> tuple<> team {A, S} {
  // expected-error @+1 {{expected '!chor.at<i1, each {S}>'}}
  %0:2 = chor.shift (%x, %k) : (!chor.at<i64, each {S}>, !chor.at<i64, {S}>) -> (!chor.at<i64, each {S}>, !chor.at<i64, each {S}>)
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f[S: locset](%x: !chor.at<i64, each {S}>, %k: !chor.at<i64, {S}>) -> tuple<> team {A, S} {
  // expected-error @+1 {{expected '!chor.at<!lam.fn<(i64, i64) -> i64>, {S}>'}}
  %0 = chor.all_reduce (%x, %k) : (!chor.at<i64, each {S}>, !chor.at<i64, {S}>) -> !chor.at<i64, {S}>
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f[S: locset](%x: !chor.at<i64, each {S}>, %v: !chor.at<i64, {A, S}>) -> tuple<> team {A, S} {
  // expected-error @+1 {{needs one location to hold}}
  %0 = chor.set_at (%x, %v) : (!chor.at<i64, each {S}>, !chor.at<i64, {A, S}>) -> !chor.at<i64, each {S}>
  %done = chor.pack ()
  chor.yield %done : tuple<>
}
