// Each typing rule that the verifier of a choreography enforces.
// RUN: lamfork-opt %s --split-input-file --verify-diagnostics

lam.locations ["A", "B"]
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{mentions "w", which is not in scope}}
  %0 = chor.fork w by A tells {} -> !chor.at<i64, {A, w}> {
    %1 = chor.send %a from A to {w} : !chor.at<i64, {A}>
    chor.yield %1 : !chor.at<i64, {A, w}>
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%n: !chor.at<!lam.loc, {A}>) -> tuple<> team {A} {
  // expected-error @+1 {{mentions "v", which is not in scope}}
  %0 = chor.bind v = %n in {A} : !chor.at<!lam.loc, {A}> -> !chor.at<!lam.loc, {v}> {
    %1 = chor.name v : !chor.at<!lam.loc, {v}>
    chor.yield %1 : !chor.at<!lam.loc, {v}>
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{binds "B", which is already in scope}}
  chor.fork B by A tells {} {
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
// expected-error @+1 {{binds "T", which is already in scope}}
chor.func @f[T: type, T: type]() -> tuple<> team {A} {
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f[S: locset]() -> tuple<> team {A, S} {
  // expected-error @+1 {{needs "S" to be a `loc`}}
  chor.select "Go" from S to {A}
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{needs a finite set}}
  chor.select "Go" from A to all
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f() -> tuple<> team {A} {
  // expected-error @+1 {{but those present are}}
  chor.select "Go" from A to {B}
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{to hold}}
  %0 = chor.send %a from B to {A} : !chor.at<i64, {A}>
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{to hold}}
  %0 = chor.local (%x = %a : !chor.at<i64, {A}>) -> !chor.at<i64, {B}> {
    %c = arith.constant 0 : i64
    chor.result %c : i64
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%n: !chor.at<!lam.loc, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{to hold}}
  chor.bind v = %n in {B} : !chor.at<!lam.loc, {A}> {
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{does io, so it must run at one location}}
  %0 = chor.local io () -> !chor.at<i64, {A, B}> {
    %c = arith.constant 0 : i64
    chor.result %c : i64
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{can only drop holders}}
  %0 = chor.narrow %a : !chor.at<i64, {A}> to !chor.at<i64, {B}>
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{is local code outside a `chor.local`}}
  %0 = arith.constant 0 : i64
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  %0 = chor.fork w by A tells {} -> !chor.at<i64, {B}> {
    // expected-error @+1 {{expected the results}}
    chor.yield %a : !chor.at<i64, {A}>
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A} {
  // expected-error @+1 {{expected the result}}
  chor.yield %a : !chor.at<i64, {A}>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%a: !chor.at<i64, {A}>, %c: !chor.at<i1, {A}>) -> tuple<> team {A} {
  %0 = chor.while (%a : !chor.at<i64, {A}>) {
  ^bb0(%n: !chor.at<i64, {A}>):
    // expected-error @+1 {{expected the state}}
    chor.yield %c, %c : !chor.at<i1, {A}>, !chor.at<i1, {A}>
  } do {
  ^bb0(%n: !chor.at<i64, {A}>):
    chor.yield %n : !chor.at<i64, {A}>
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
// expected-error @+1 {{has a result whose owners are not in the team}}
chor.func @f(%a: !chor.at<i64, all>) -> !chor.at<i64, all> team {A} {
  chor.yield %a : !chor.at<i64, all>
}

// -----

lam.locations ["A", "B"]
// expected-error @+1 {{has a body whose arguments are not its inputs}}
"chor.func"() <{sym_name = "f", signature = !chor.fn<(tuple<>) -> tuple<> team {A}>}> ({
  chor.yield
}) : () -> ()

// -----

lam.locations ["A", "B"]
// expected-error @+1 {{`main` takes no parameters}}
chor.func @main(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
// expected-error @+1 {{has a type parameter that is not in scope}}
chor.func @f(%a: !chor.at<!lam.param<"T">, {A}>) -> tuple<> team {A} {
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
// expected-error @+1 {{has a type parameter that is not in scope}}
chor.func @f(%a: !chor.param<X, {A}>) -> tuple<> team {A} {
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{@g is no `chor.func`}}
  %0 = chor.call @g() : () -> tuple<>
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @g[l: loc]() -> tuple<> team {l} {
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{expected 1 generic arguments, but got 0}}
  %0 = chor.call @g() : () -> tuple<>
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @g[l: loc]() -> tuple<> team {l} {
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{for #chor.generic<l: loc>}}
  %0 = chor.call @g[{A, B}]() : () -> tuple<>
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @g[l: loc]() -> tuple<> team {l} {
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{for #chor.generic<l: loc>}}
  %0 = chor.call @g[i64]() : () -> tuple<>
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @g[X: type {A}]() -> tuple<> team {A} {
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{for #chor.generic<X: type {A}>}}
  %0 = chor.call @g[!chor.at<i64, {B}>]() : () -> tuple<>
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @g() -> tuple<> team all {
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{needs everyone}}
  %0 = chor.call @g() : () -> tuple<>
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @g(%a: !chor.at<i64, {A}>) -> tuple<> team {A} {
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{expected the inputs}}
  %0 = chor.call @g() : () -> tuple<>
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{needs a finite set}}
  %0 = chor.lambda () -> tuple<> team all {
    %1 = chor.pack ()
    chor.yield %1 : tuple<>
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
// expected-error @+1 {{@E is no `chor.enum`}}
chor.func @f(%e: !chor.enum<@E, {A}>) -> tuple<> team {A} {
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.enum @E[p: loc] at {p} ["One"] [tuple<!chor.at<i64, {p}>>]
// expected-error @+1 {{expected the owners}}
chor.func @f(%e: !chor.enum<@E[{A}], {B}>) -> tuple<> team {B} {
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.enum @E[p: loc] at {p} ["One"] [tuple<!chor.at<i64, {p}>>]
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{has no variant 1}}
  %0 = chor.variant 1 () : () -> !chor.enum<@E[{A}], {A}>
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.enum @E[p: loc] at {p} ["One"] [tuple<!chor.at<i64, {p}>>]
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{expected the payload}}
  %0 = chor.variant 0 (%a) : (!chor.at<i64, {A}>) -> !chor.enum<@E[{B}], {B}>
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

lam.locations ["A", "B"]
// expected-error @+1 {{has a payload that is owned outside its set}}
chor.enum @E at {A} ["One"] [tuple<!chor.at<i64, {B}>>]

// -----

lam.locations ["A", "B"]
chor.func @f(%a: !chor.at<i64, {A}>, %b: !chor.at<i64, {B}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{to hold}}
  %0:2 = chor.joined_send %a, %b from A to {B} : !chor.at<i64, {A}>, !chor.at<i64, {B}>
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{needs "B" to be a thread}}
  %0 = chor.inherit %a by B : !chor.at<i64, {A}>
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%b: !chor.at<i64, {B}>) -> tuple<> team {A, B} {
  chor.fork w by A tells {} {
    %0 = chor.send %b from B to {A} : !chor.at<i64, {B}>
    // expected-error @+1 {{needs a value from before the fork}}
    %1 = chor.inherit %0 by w : !chor.at<i64, {A, B}>
  }
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @f(%b: !chor.at<i64, {B}>) -> tuple<> team {A, B} {
  chor.fork w by A tells {} {
    // expected-error @+1 {{to hold}}
    %0 = chor.inherit %b by w : !chor.at<i64, {B}>
  }
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

lam.locations ["A", "B"]
chor.func @everyone() -> tuple<> team all {
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}
chor.func @main() -> tuple<> team {A} {
  // expected-error @+1 {{needs everyone}}
  %0 = chor.call @everyone() : () -> tuple<>
  chor.yield %0 : tuple<>
}
