// What the verifiers of the `net` ops reject.
// RUN: lamfork-opt %s --split-input-file --verify-diagnostics

func.func @f(%a: !lam.loc, %x: i64) {
  // expected-error @+1 {{needs a recipient}}
  "net.send"(%x) : (i64) -> ()
  return
}

// -----

func.func @f(%a: !lam.loc, %x: i64) {
  // expected-error @+1 {{needs a recipient}}
  "net.choose"() <{label = "Go"}> : () -> ()
  return
}

// -----

func.func @f(%a: !lam.loc, %x: i64) {
  // expected-error @+1 {{needs at least one label, and one arm for each}}
  net.allow from %a
  return
}

// -----

func.func @f(%a: !lam.loc, %x: i64) {
  // expected-error @+1 {{has two arms for "Go"}}
  net.allow from %a
  case "Go" {
  }
  case "Go" {
  }
  return
}

// -----

func.func @f(%a: !lam.loc, %x: i64) {
  %0 = net.allow from %a -> f64
  case "Go" {
    // expected-error @+1 {{expected values of the types ('f64')}}
    net.yield %x : i64
  }
  return
}

// -----

func.func @f(%a: !lam.loc, %x: i64) {
  // expected-error @+1 {{needs the thread's name as its region's one argument}}
  %0 = net.fork {
    net.exit
  }
  return
}

// -----

func.func @f(%a: !lam.loc, %x: i64) {
  // expected-error @+1 {{needs its region to end in `net.exit`}}
  %0 = net.fork {
  ^bb0(%me: !lam.loc):
    llvm.unreachable
  }
  return
}

// -----

func.func @f(%a: !lam.loc, %x: i64) {
  // expected-error @+1 {{expects parent op to be one of 'net.fork, net.fork_group'}}
  net.exit
}

// -----

func.func @f(%a: !lam.loc, %x: i64) {
  // expected-error @+1 {{has a body whose arguments are not its inputs}}
  %0 = "net.compute"() ({
  ^bb0(%y: i64):
    net.yield %y : i64
  }) : () -> i64
  return
}

// -----

func.func @f(%x: i64) {
  // expected-error @+1 {{is `derived`, so it may neither fail nor have an effect}}
  %0 = net.compute derived (%y = %x : i64) -> i64 {
    // expected-note @+1 {{`lam.div` may}}
    %quotient = lam.div %y, %y
    net.yield %quotient : i64
  }
  return
}

// -----

func.func @f(%n: i64) {
  // expected-error @+1 {{needs the thread's name and the set as its region's arguments}}
  %0 = net.fork_group %n {
  ^bb0(%me: !lam.loc):
    net.exit
  }
  return
}

// -----

func.func @f(%task: !lam.fn<() -> tuple<>>, %n: i64) {
  // expected-error @+1 {{needs an array of names}}
  %0 = net.spawn_group %task as %n : i64
  return
}
