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
  // expected-error @+1 {{expects parent op 'net.fork'}}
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
