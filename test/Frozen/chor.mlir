// Text that a release wrote, with every op, type and attribute of `chor`. Users
// have such files, so every later release must read this one. Never edit it.
// RUN: lamfork-opt %s | lamfork-opt | FileCheck %s
// RUN: lamfork-opt %s --mlir-print-op-generic | lamfork-opt | FileCheck %s
// RUN: lamfork build %s -o %t && %t | FileCheck %s --check-prefix=OUT

// OUT: 42

lam.locations ["A", "B"]

// CHECK: chor.enum @Held[p: loc, T: type] at {A, p} ["Empty", "Full"] [tuple<>, tuple<!chor.at<!lam.param<"T">, {p}>>]
chor.enum @Held[p: loc, T: type] at {A, p} ["Empty", "Full"] [tuple<>, tuple<!chor.at<!lam.param<"T">, {p}>>]

// CHECK: chor.func @same[S: anyset, X: type {S}](%{{.*}}: !chor.param<X, {S}>) -> !chor.param<X, {S}> team {S} {
chor.func @same[S: anyset, X: type {S}](%x: !chor.param<X, {S}>) -> !chor.param<X, {S}> team {S} {
  // CHECK: chor.yield %{{.*}} : !chor.param<X, {S}>
  chor.yield %x : !chor.param<X, {S}>
}

// CHECK: chor.func @never[S: locset]() -> !chor.at<i64, {S}> team {S} {
chor.func @never[S: locset]() -> !chor.at<i64, {S}> team {S} {
  // CHECK: chor.unreachable : !chor.at<i64, {S}>
  %0 = chor.unreachable : !chor.at<i64, {S}>
  chor.yield %0 : !chor.at<i64, {S}>
}

// CHECK: chor.func @main() -> tuple<> team {A, B} {
chor.func @main() -> tuple<> team {A, B} {
  // CHECK: chor.local derived () -> !chor.at<i64, all> {
  %zero = chor.local derived () -> !chor.at<i64, all> {
    %c = arith.constant 0 : i64
    // CHECK: chor.result %{{.*}} : i64
    chor.result %c : i64
  }
  // CHECK: chor.narrow %{{.*}} : !chor.at<i64, all> to !chor.at<i64, {A}>
  %start = chor.narrow %zero : !chor.at<i64, all> to !chor.at<i64, {A}>

  // CHECK: chor.while (%{{.*}} : !chor.at<i64, {A}>) {
  %counted = chor.while (%start : !chor.at<i64, {A}>) {
  ^bb0(%n: !chor.at<i64, {A}>):
    // CHECK: chor.local (%{{.*}} = %{{.*}} : !chor.at<i64, {A}>) -> !chor.at<i1, {A}> {
    %more = chor.local (%x = %n : !chor.at<i64, {A}>) -> !chor.at<i1, {A}> {
      %c = arith.constant 42 : i64
      %less = arith.cmpi slt, %x, %c : i64
      chor.result %less : i1
    }
    chor.yield %more, %n : !chor.at<i1, {A}>, !chor.at<i64, {A}>
  // CHECK: } do {
  } do {
  ^bb0(%n: !chor.at<i64, {A}>):
    // CHECK: chor.fork w by A tells {} -> !chor.at<i64, {A}> {
    %next = chor.fork w by A tells {} -> !chor.at<i64, {A}> {
      // CHECK: chor.send %{{.*}} from A to {w} : !chor.at<i64, {A}>
      %sent = chor.send %n from A to {w} : !chor.at<i64, {A}>
      %sum = chor.local (%x = %sent : !chor.at<i64, {A, w}>) -> !chor.at<i64, {w}> {
        %c = arith.constant 1 : i64
        %y = arith.addi %x, %c : i64
        chor.result %y : i64
      }
      %back = chor.send %sum from w to {A} : !chor.at<i64, {w}>
      %kept = chor.narrow %back : !chor.at<i64, {A, w}> to !chor.at<i64, {A}>
      chor.yield %kept : !chor.at<i64, {A}>
    }
    chor.yield %next : !chor.at<i64, {A}>
  }

  // CHECK: chor.call @same[{A}, !chor.at<i64, {A}>](%{{.*}}) : (!chor.at<i64, {A}>) -> !chor.at<i64, {A}>
  %copy = chor.call @same[{A}, !chor.at<i64, {A}>](%counted) : (!chor.at<i64, {A}>) -> !chor.at<i64, {A}>
  // CHECK: chor.variant 1 (%{{.*}}) : (!chor.at<i64, {A}>) -> !chor.enum<@Held[{A}, i64], {A}>
  %held = chor.variant 1 (%copy) : (!chor.at<i64, {A}>) -> !chor.enum<@Held[{A}, i64], {A}>
  // CHECK: chor.tag %{{.*}} : !chor.enum<@Held[{A}, i64], {A}>
  %tag = chor.tag %held : !chor.enum<@Held[{A}, i64], {A}>
  // CHECK: chor.switch %{{.*}} : !chor.at<i64, {A}> -> !chor.at<i64, {A}> {
  %found = chor.switch %tag : !chor.at<i64, {A}> -> !chor.at<i64, {A}> {
    // CHECK: chor.select "Empty" from A to {B}
    chor.select "Empty" from A to {B}
    chor.yield %start : !chor.at<i64, {A}>
  // CHECK: }, {
  }, {
    chor.select "Full" from A to {B}
    // CHECK: chor.payload 1 of %{{.*}} : (!chor.enum<@Held[{A}, i64], {A}>) -> !chor.at<i64, {A}>
    %x = chor.payload 1 of %held : (!chor.enum<@Held[{A}, i64], {A}>) -> !chor.at<i64, {A}>
    chor.yield %x : !chor.at<i64, {A}>
  }

  // CHECK: chor.lambda as %{{.*}} [l: loc](%{{.*}}: !chor.at<i64, {l}>) -> tuple<> team {l} {
  %show = chor.lambda as %self [l: loc](%n: !chor.at<i64, {l}>) -> tuple<> team {l} {
    // CHECK: chor.local io (%{{.*}} = %{{.*}} : !chor.at<i64, {l}>) -> !chor.at<tuple<>, {l}> {
    %printed = chor.local io (%x = %n : !chor.at<i64, {l}>) -> !chor.at<tuple<>, {l}> {
      %digit = lam.extern_call "abs"(%x) : (i64) -> i64
      %ten = arith.constant 10 : i64
      %ascii = arith.constant 48 : i64
      %tens = arith.divsi %digit, %ten : i64
      %ones = arith.remsi %digit, %ten : i64
      %first = arith.addi %tens, %ascii : i64
      %second = arith.addi %ones, %ascii : i64
      %blank = lam.string ""
      %one = lam.array.push %blank, %first : !lam.string
      %two = lam.array.push %one, %second : !lam.string
      %unit = lam.runtime_call "lamfork_print"(%two) : (!lam.string) -> tuple<>
      chor.result %unit : tuple<>
    }
    %unit = chor.narrow %printed : !chor.at<tuple<>, {l}> to tuple<>
    chor.yield %unit : tuple<>
  }

  // CHECK: chor.name B : !chor.at<!lam.loc, all>
  %name = chor.name B : !chor.at<!lam.loc, all>
  // CHECK: chor.pack (%{{.*}}, %{{.*}} : !chor.at<!lam.loc, all>, !chor.at<i64, {A}>)
  %pair = chor.pack (%name, %found : !chor.at<!lam.loc, all>, !chor.at<i64, {A}>)
  // CHECK: chor.unpack %{{.*}} : tuple<!chor.at<!lam.loc, all>, !chor.at<i64, {A}>>
  %parts:2 = chor.unpack %pair : tuple<!chor.at<!lam.loc, all>, !chor.at<i64, {A}>>
  %yes = chor.local derived () -> !chor.at<i1, all> {
    %true = arith.constant true
    chor.result %true : i1
  }
  // CHECK: chor.if %{{.*}} : !chor.at<i1, all> {
  chor.if %yes : !chor.at<i1, all> {
    // CHECK: chor.bind v = %{{.*}} in {A, B} : !chor.at<!lam.loc, all> {
    chor.bind v = %parts#0 in {A, B} : !chor.at<!lam.loc, all> {
      %sent = chor.send %parts#1 from A to {v} : !chor.at<i64, {A}>
      %there = chor.narrow %sent : !chor.at<i64, {A, v}> to !chor.at<i64, {v}>
      // CHECK: chor.apply %{{.*}}[{v}](%{{.*}}) : (!chor.fn<[l: loc](!chor.at<i64, {l}>) -> tuple<> team {l}>, !chor.at<i64, {v}>) -> tuple<>
      %shown = chor.apply %show[{v}](%there) : (!chor.fn<[l: loc](!chor.at<i64, {l}>) -> tuple<> team {l}>, !chor.at<i64, {v}>) -> tuple<>
    }
  // CHECK: } else {
  } else {
  }
  // CHECK: chor.pack ()
  %unit = chor.pack ()
  chor.yield %unit : tuple<>
}
