// What local code cannot call.
// RUN: lamfork-opt %s --split-input-file --verify-diagnostics

func.func @f() -> i64 {
  // expected-error @+1 {{@f is no `chor.func`}}
  %0 = chor.run @f() : () -> i64
  return %0 : i64
}

// -----

lam.locations ["A"]
chor.func @shared[l: loc](%x: !chor.at<i64, {l}>) -> !chor.at<i64, {l}> team {A, l} {
  chor.yield %x : !chor.at<i64, {l}>
}
func.func @f(%x: i64) -> i64 {
  // expected-error @+1 {{needs a callee whose team is its one `loc` parameter}}
  %0 = chor.run @shared(%x) : (i64) -> i64
  return %0 : i64
}

// -----

chor.func @same[l: loc](%x: !chor.at<i64, {l}>) -> !chor.at<i64, {l}> team {l} {
  chor.yield %x : !chor.at<i64, {l}>
}
func.func @f(%x: i64) -> i64 {
  // expected-error @+1 {{expected 0 type arguments, but got 1}}
  %0 = chor.run @same[i64](%x) : (i64) -> i64
  return %0 : i64
}

// -----

chor.func @pick[l: loc](%x: !chor.at<i64, all>) -> !chor.at<i64, {l}> team {l} {
  %0 = chor.narrow %x : !chor.at<i64, all> to !chor.at<i64, {l}>
  chor.yield %0 : !chor.at<i64, {l}>
}
func.func @f(%x: i64) -> i64 {
  // expected-error @+1 {{needs a callee whose inputs and result are at "l" alone}}
  %0 = chor.run @pick(%x) : (i64) -> i64
  return %0 : i64
}

// -----

chor.func @same[l: loc](%x: !chor.at<i64, {l}>) -> !chor.at<i64, {l}> team {l} {
  chor.yield %x : !chor.at<i64, {l}>
}
func.func @f(%x: f64) -> i64 {
  // expected-error @+1 {{expected the type '(i64) -> i64'}}
  %0 = chor.run @same(%x) : (f64) -> i64
  return %0 : i64
}
