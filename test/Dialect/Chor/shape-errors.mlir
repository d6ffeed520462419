// What the parser, and the verifiers that need no context, reject.
// RUN: lamfork-opt %s --split-input-file --verify-diagnostics

// expected-error @+1 {{expected a set: names in braces, or `all`}}
chor.enum @E at A [] []

// -----

// expected-error @+1 {{expected `loc`, `locset`, `anyset` or `type`}}
chor.enum @E[p: place] at {A} [] []

// -----

// expected-error @+1 {{needs one payload for each variant}}
chor.enum @E at {A} ["One"] []

// -----

// expected-error @+1 {{expected a local type}}
!nested = !chor.at<!chor.at<i64, {A}>, {A}>

// -----

// expected-error @+1 {{a choreography takes and gives choreographic types}}
!plain = !chor.fn<(i64) -> tuple<> team {A}>

// -----

// expected-error @+1 {{the team lacks the parameter "l"}}
!idle = !chor.fn<[l: loc]() -> tuple<> team {A}>

// -----

chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{cannot be both `io` and `derived`}}
  %0 = chor.local io derived () -> !chor.at<i64, {A}> {
    %c = arith.constant 0 : i64
    chor.result %c : i64
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{has a body whose arguments are not its inputs}}
  %0 = "chor.local"(%a) ({
  ^bb0(%x: f64):
    %c = arith.constant 0 : i64
    chor.result %c : i64
  }) : (!chor.at<i64, {A}>) -> !chor.at<i64, {A}>
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  %0 = chor.local () -> !chor.at<i64, {A}> {
    %c = arith.constant true
    // expected-error @+1 {{expected a value of type 'i64'}}
    chor.result %c : i1
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{needs an arm}}
  "chor.switch"(%a) : (!chor.at<i64, {A}>) -> ()
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{needs a located `i1` as the first thing it yields}}
  chor.while {
    chor.yield %a : !chor.at<i64, {A}>
  } do {
    chor.yield
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{has a region whose arguments are not its state}}
  chor.while {
  ^bb0(%n: !chor.at<i64, {A}>):
    chor.yield
  } do {
    chor.yield
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{has a region that does not end in `chor.yield`}}
  chor.while {
    llvm.unreachable
  } do {
    chor.yield
  }
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

chor.func @f(%a: !chor.at<i64, {A}>) -> tuple<> team {A, B} {
  // expected-error @+1 {{has results that are not its state}}
  %0 = "chor.while"() ({
    chor.yield
  }, {
    chor.yield
  }) : () -> tuple<>
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}

// -----

chor.func @f() -> tuple<> team {A} {
  // expected-error @+1 {{is `derived`, so it may neither fail nor have an effect}}
  %0 = chor.local derived () -> !chor.at<tuple<>, {A}> {
    %text = lam.string "lost"
    // expected-note @+1 {{`lam.runtime_call` may}}
    %unit = lam.runtime_call "lamfork_print"(%text) : (!lam.string) -> tuple<>
    chor.result %unit : tuple<>
  }
  %done = chor.pack ()
  chor.yield %done : tuple<>
}

// -----

chor.func @f() -> tuple<> team {A, B} {
  // expected-error @+1 {{needs a value}}
  "chor.joined_send"() <{sender = "A", recipients = #chor.set<{B}>}> : () -> ()
  %done = chor.pack ()
  chor.yield %done : tuple<>
}
