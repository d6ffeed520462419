// The collective ops as plain sends and receives. --net-expand copies what a module needs, and
// lib/Interpreter/Collectives.cpp records the same messages as they send on one rank.
//
// The trees cut the range [lo, hi) of positions in two, and the first member of a range leads it. They cut between MPI
// ranks first, but for the one that brackets an `all_reduce`.

!T = !lam.param<"T">
!Ts = !lam.array<!T>
!Tss = !lam.array<!Ts>
!ints = !lam.array<i64>
!names = !lam.array<!lam.loc>
!combine = !lam.fn<(!T, !T) -> !T>

func.func private @lamfork.position(%set: !lam.locset) -> i64 {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %none = arith.constant -1 : i64
  %names = lam.locset.members %set
  %count = lam.array.length %names : !names
  %self = net.self
  %wanted = lam.loc.to_int %self
  cf.br ^search(%zero, %count : i64, i64)
^search(%lo: i64, %hi: i64):
  %isLeft = arith.cmpi slt, %lo, %hi : i64
  cf.cond_br %isLeft, ^probe, ^done(%none : i64)
^probe:
  %mid = lam.call @lamfork.middle(%lo, %hi) : (i64, i64) -> i64
  %name = lam.array.get unchecked %names[%mid] : !names
  %word = lam.loc.to_int %name
  %isFound = arith.cmpi eq, %word, %wanted : i64
  cf.cond_br %isFound, ^done(%mid : i64), ^narrow
^narrow:
  %next = arith.addi %mid, %one : i64
  %isBelow = arith.cmpi slt, %word, %wanted : i64
  cf.cond_br %isBelow, ^search(%next, %hi : i64, i64), ^search(%lo, %mid : i64, i64)
^done(%position: i64):
  return %position : i64
}

func.func private @lamfork.middle(%lo: i64, %hi: i64) -> i64 {
  %one = arith.constant 1 : i64
  %sum = arith.addi %lo, %hi : i64
  %mid = arith.shrui %sum, %one : i64
  return %mid : i64
}

func.func private @lamfork.split(%names: !names, %lo: i64, %hi: i64) -> i64 {
  %cut = lam.runtime_call "lamfork_split_by_rank"(%names, %lo, %hi) : (!names, i64, i64) -> i64
  return %cut : i64
}

func.func private @lamfork.rank_of(%name: !lam.loc) -> i64 {
  %word = lam.loc.to_int %name
  %rank = lam.runtime_call "lamfork_rank_of"(%word) : (i64) -> i64
  return %rank : i64
}

func.func private @lamfork.check_length(%xs: !Ts, %names: !names) -> tuple<> attributes {lam.type_params = ["T"]} {
  %length = lam.array.length %xs : !Ts
  %count = lam.array.length %names : !names
  %fits = arith.cmpi eq, %length, %count : i64
  cf.cond_br %fits, ^fine, ^wrong
^fine:
  %unit = lam.tuple.make() : tuple<>
  return %unit : tuple<>
^wrong:
  %0 = lam.string "the array has length "
  %1 = lam.format %0, %length : i64
  %2 = lam.string ", but the number of receivers is "
  %3 = lam.array.append %1, %2 : !lam.string
  %message = lam.format %3, %count : i64
  %never = lam.panic %message : tuple<>
  return %never : tuple<>
}

// Gives the leader the combination of the range's values.
func.func private @lamfork.reduce(%x: !T, %combine: !combine, %names: !names, %lo: i64, %hi: i64, %me: i64,
                                  %cutsByRank: i1) -> !T attributes {lam.type_params = ["T"]} {
  %mid = scf.if %cutsByRank -> i64 {
    %cut = lam.call @lamfork.split(%names, %lo, %hi) : (!names, i64, i64) -> i64
    scf.yield %cut : i64
  } else {
    %middle = lam.call @lamfork.middle(%lo, %hi) : (i64, i64) -> i64
    scf.yield %middle : i64
  }
  %isAlone = arith.cmpi eq, %lo, %mid : i64
  cf.cond_br %isAlone, ^done(%x : !T), ^halve
^halve:
  %isLow = arith.cmpi slt, %me, %mid : i64
  %from = arith.select %isLow, %lo, %mid : i64
  %to = arith.select %isLow, %mid, %hi : i64
  %half = lam.call @lamfork.reduce[!T](%x, %combine, %names, %from, %to, %me, %cutsByRank)
      : (!T, !combine, !names, i64, i64, i64, i1) -> !T
  %leads = arith.cmpi eq, %me, %from : i64
  cf.cond_br %leads, ^lead, ^done(%half : !T)
^lead:
  cf.cond_br %isLow, ^receive, ^send
^receive:
  %sender = lam.array.get unchecked %names[%mid] : !names
  %other = net.recv from %sender : !T
  %both = lam.apply %combine(%half, %other) : !combine
  return %both : !T
^send:
  %leader = lam.array.get unchecked %names[%lo] : !names
  net.send %half : !T to %leader : !lam.loc
  %nothing = lam.absent : !T
  return %nothing : !T
^done(%result: !T):
  return %result : !T
}

// Gives every member the first member's value.
func.func private @lamfork.broadcast(%first: !T, %names: !names, %me: i64) -> !T attributes {lam.type_params = ["T"]} {
  %zero = arith.constant 0 : i64
  %count = lam.array.length %names : !names
  cf.br ^range(%first, %zero, %count : !T, i64, i64)
^range(%x: !T, %lo: i64, %hi: i64):
  %mid = lam.call @lamfork.split(%names, %lo, %hi) : (!names, i64, i64) -> i64
  %isAlone = arith.cmpi eq, %lo, %mid : i64
  cf.cond_br %isAlone, ^done, ^halve
^halve:
  %isLow = arith.cmpi slt, %me, %mid : i64
  cf.cond_br %isLow, ^low, ^high
^low:
  %sends = arith.cmpi eq, %me, %lo : i64
  cf.cond_br %sends, ^send, ^range(%x, %lo, %mid : !T, i64, i64)
^send:
  %receiver = lam.array.get unchecked %names[%mid] : !names
  net.send %x : !T to %receiver : !lam.loc
  cf.br ^range(%x, %lo, %mid : !T, i64, i64)
^high:
  %receives = arith.cmpi eq, %me, %mid : i64
  cf.cond_br %receives, ^receive, ^range(%x, %mid, %hi : !T, i64, i64)
^receive:
  %leader = lam.array.get unchecked %names[%lo] : !names
  %received = net.recv from %leader : !T
  cf.br ^range(%received, %mid, %hi : !T, i64, i64)
^done:
  return %x : !T
}

// Moves a value between two locations, which may be one. Anyone else keeps what it has.
func.func private @lamfork.pass(%x: !T, %sender: !lam.loc, %receiver: !lam.loc) -> !T
    attributes {lam.type_params = ["T"]} {
  %sends = net.am_i %sender : !lam.loc
  %receives = net.am_i %receiver : !lam.loc
  %keeps = arith.cmpi eq, %sends, %receives : i1
  cf.cond_br %keeps, ^keep, ^move
^keep:
  return %x : !T
^move:
  cf.cond_br %sends, ^send, ^receive
^send:
  net.send %x : !T to %receiver : !lam.loc
  %nothing = lam.absent : !T
  return %nothing : !T
^receive:
  %received = net.recv from %sender : !T
  return %received : !T
}

func.func private @lamfork.all_reduce(%x: !T, %combine: !combine, %set: !lam.locset) -> !T
    attributes {lam.type_params = ["T"]} {
  %zero = arith.constant 0 : i64
  %names = lam.locset.members %set
  %count = lam.array.length %names : !names
  %me = net.position in %set
  %false = arith.constant false
  %total = lam.call @lamfork.reduce[!T](%x, %combine, %names, %zero, %count, %me, %false)
      : (!T, !combine, !names, i64, i64, i64, i1) -> !T
  %shared = lam.call @lamfork.broadcast[!T](%total, %names, %me) : (!T, !names, i64) -> !T
  return %shared : !T
}

func.func private @lamfork.gather(%x: !T, %senderSet: !lam.locset, %receiverSet: !lam.locset) -> !Ts
    attributes {lam.type_params = ["T"]} {
  %zero = arith.constant 0 : i64
  %empty = lam.array.make [] : !Ts
  %senders = lam.locset.members %senderSet
  %receivers = lam.locset.members %receiverSet
  %senderCount = lam.array.length %senders : !names
  %receiverCount = lam.array.length %receivers : !names
  %fewer = arith.minsi %senderCount, %receiverCount : i64
  %isIdle = arith.cmpi eq, %fewer, %zero : i64
  cf.cond_br %isIdle, ^done(%empty : !Ts), ^start
^start:
  %i = net.position in %senderSet
  %sends = arith.cmpi sge, %i, %zero : i64
  cf.cond_br %sends, ^collect, ^pass(%empty : !Ts)
^collect:
  %mine = lam.array.make [%x] : !Ts
  %append = lam.lambda : !lam.fn<(!Ts, !Ts) -> !Ts> {
  ^bb0(%low: !Ts, %high: !Ts):
    %both = lam.array.append %low, %high : !Ts
    lam.return %both : !Ts
  }
  %true = arith.constant true
  %part = lam.call @lamfork.reduce[!Ts](%mine, %append, %senders, %zero, %senderCount, %i, %true)
      : (!Ts, !lam.fn<(!Ts, !Ts) -> !Ts>, !names, i64, i64, i64, i1) -> !Ts
  cf.br ^pass(%part : !Ts)
^pass(%collected: !Ts):
  %firstSender = lam.array.get unchecked %senders[%zero] : !names
  %firstReceiver = lam.array.get unchecked %receivers[%zero] : !names
  %passed = lam.call @lamfork.pass[!Ts](%collected, %firstSender, %firstReceiver) : (!Ts, !lam.loc, !lam.loc) -> !Ts
  %j = net.position in %receiverSet
  %receives = arith.cmpi sge, %j, %zero : i64
  cf.cond_br %receives, ^share, ^done(%empty : !Ts)
^share:
  %shared = lam.call @lamfork.broadcast[!Ts](%passed, %receivers, %j) : (!Ts, !names, i64) -> !Ts
  return %shared : !Ts
^done(%result: !Ts):
  return %result : !Ts
}

func.func private @lamfork.scatter(%all: !Ts, %sender: !lam.loc, %set: !lam.locset) -> !T
    attributes {lam.type_params = ["T"]} {
  %zero = arith.constant 0 : i64
  %names = lam.locset.members %set
  %count = lam.array.length %names : !names
  %isSender = net.am_i %sender : !lam.loc
  cf.cond_br %isSender, ^check, ^start
^check:
  %checked = lam.call @lamfork.check_length[!T](%all, %names) : (!Ts, !names) -> tuple<>
  cf.br ^start
^start:
  %isIdle = arith.cmpi eq, %count, %zero : i64
  cf.cond_br %isIdle, ^outside, ^pass
^pass:
  %first = lam.array.get unchecked %names[%zero] : !names
  %passed = lam.call @lamfork.pass[!Ts](%all, %sender, %first) : (!Ts, !lam.loc, !lam.loc) -> !Ts
  %me = net.position in %set
  %isMember = arith.cmpi sge, %me, %zero : i64
  cf.cond_br %isMember, ^range(%passed, %zero, %count : !Ts, i64, i64), ^outside
^range(%xs: !Ts, %lo: i64, %hi: i64):
  %mid = lam.call @lamfork.split(%names, %lo, %hi) : (!names, i64, i64) -> i64
  %isAlone = arith.cmpi eq, %lo, %mid : i64
  cf.cond_br %isAlone, ^done, ^halve
^halve:
  %isLow = arith.cmpi slt, %me, %mid : i64
  cf.cond_br %isLow, ^low, ^high
^low:
  %sends = arith.cmpi eq, %me, %lo : i64
  cf.cond_br %sends, ^send, ^range(%xs, %lo, %mid : !Ts, i64, i64)
^send:
  %cut = arith.subi %mid, %lo : i64
  %end = arith.subi %hi, %lo : i64
  %kept = lam.array.slice %xs[%zero, %cut] : !Ts
  %given = lam.array.slice %xs[%cut, %end] : !Ts
  %receiver = lam.array.get unchecked %names[%mid] : !names
  net.send %given : !Ts to %receiver : !lam.loc
  cf.br ^range(%kept, %lo, %mid : !Ts, i64, i64)
^high:
  %receives = arith.cmpi eq, %me, %mid : i64
  cf.cond_br %receives, ^receive, ^range(%xs, %mid, %hi : !Ts, i64, i64)
^receive:
  %leader = lam.array.get unchecked %names[%lo] : !names
  %received = net.recv from %leader : !Ts
  cf.br ^range(%received, %mid, %hi : !Ts, i64, i64)
^done:
  %mine = lam.array.get %xs[%zero] : !Ts
  return %mine : !T
^outside:
  %nothing = lam.absent : !T
  return %nothing : !T
}

func.func private @lamfork.exchange(%xs: !Ts, %senderSet: !lam.locset, %receiverSet: !lam.locset) -> !Ts
    attributes {lam.type_params = ["T"]} {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %senders = lam.locset.members %senderSet
  %receivers = lam.locset.members %receiverSet
  %i = net.position in %senderSet
  %j = net.position in %receiverSet
  %isSender = arith.cmpi sge, %i, %zero : i64
  %isReceiver = arith.cmpi sge, %j, %zero : i64
  scf.if %isSender {
    %checked = lam.call @lamfork.check_length[!T](%xs, %receivers) : (!Ts, !names) -> tuple<>
  }
  %ranks = lam.runtime_call "lamfork_rank_count"() : () -> i64
  %hasOneRank = arith.cmpi eq, %ranks, %one : i64
  cf.cond_br %hasOneRank, ^directly, ^byRank
^directly:
  %direct = lam.call @lamfork.exchange_directly[!T](%xs, %senders, %receivers, %i, %j)
      : (!Ts, !names, !names, i64, i64) -> !Ts
  return %direct : !Ts
^byRank:
  %column = lam.call @lamfork.exchange_by_rank[!T](%xs, %senders, %receivers, %isSender, %isReceiver, %ranks)
      : (!Ts, !names, !names, i1, i1, i64) -> !Ts
  return %column : !Ts
}

// The message from sender i to receiver j is in round i + j, and a round goes by i. A member has at most one message
// out and one in for each round. The caller's own positions are -1 where it has none.
func.func private @lamfork.exchange_directly(%xs: !Ts, %senders: !names, %receivers: !names, %i: i64, %j: i64) -> !Ts
    attributes {lam.type_params = ["T"]} {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %senderCount = lam.array.length %senders : !names
  %receiverCount = lam.array.length %receivers : !names
  %isSender = arith.cmpi sge, %i, %zero : i64
  %isReceiver = arith.cmpi sge, %j, %zero : i64
  %rounds = arith.addi %senderCount, %receiverCount : i64
  %empty = lam.array.make [] : !Ts
  %result = scf.for %round = %zero to %rounds step %one iter_args(%inbox = %empty) -> !Ts : i64 {
    %to = arith.subi %round, %i : i64
    %from = arith.subi %round, %j : i64
    %hasTo = arith.cmpi ult, %to, %receiverCount : i64
    %hasFrom = arith.cmpi ult, %from, %senderCount : i64
    %sends = arith.andi %isSender, %hasTo : i1
    %receives = arith.andi %isReceiver, %hasFrom : i1
    %isEarlier = arith.cmpi slt, %i, %from : i64
    %sendsFirst = arith.andi %sends, %isEarlier : i1
    scf.if %sendsFirst {
      %x = lam.array.get %xs[%to] : !Ts
      %receiver = lam.array.get unchecked %receivers[%to] : !names
      net.send %x : !T to %receiver : !lam.loc
    }
    %next = scf.if %receives -> !Ts {
      %isOwn = arith.cmpi eq, %from, %i : i64
      %x = scf.if %isOwn -> !T {
        %own = lam.array.get %xs[%j] : !Ts
        scf.yield %own : !T
      } else {
        %sender = lam.array.get unchecked %senders[%from] : !names
        %received = net.recv from %sender : !T
        scf.yield %received : !T
      }
      %longer = lam.array.push %inbox, %x : !Ts
      scf.yield %longer : !Ts
    } else {
      scf.yield %inbox : !Ts
    }
    // A send to oneself is skipped.
    %sendsLast = arith.xori %sends, %sendsFirst : i1
    scf.if %sendsLast {
      %x = lam.array.get %xs[%to] : !Ts
      %receiver = lam.array.get unchecked %receivers[%to] : !names
      net.send %x : !T to %receiver : !lam.loc
    }
    scf.yield %next : !Ts
  }
  return %result : !Ts
}

// On each rank one sender packs the rank's arrays into a parcel for each rank. The parcels are exchanged directly, and
// one receiver on each rank unpacks them. A rank with no sender, or no receiver, has nobody in that part.
func.func private @lamfork.exchange_by_rank(%xs: !Ts, %senders: !names, %receivers: !names, %isSender: i1,
                                            %isReceiver: i1, %ranks: i64) -> !Ts attributes {lam.type_params = ["T"]} {
  %none = arith.constant -1 : i64
  %nobody = lam.absent : !lam.loc
  %self = net.self
  %here = lam.call @lamfork.rank_of(%self) : (!lam.loc) -> i64
  %packers = lam.call @lamfork.last_on_each_rank(%senders, %ranks) : (!names, i64) -> !names
  %unpackers = lam.call @lamfork.last_on_each_rank(%receivers, %ranks) : (!names, i64) -> !names
  %packer = lam.array.get unchecked %packers[%here] : !names
  %unpacker = lam.array.get unchecked %unpackers[%here] : !names
  %packs = net.am_i %packer : !lam.loc
  %unpacks = net.am_i %unpacker : !lam.loc

  %outgoing = scf.if %packs -> !Tss {
    %parcels = lam.call @lamfork.pack[!T](%xs, %senders, %receivers, %ranks) : (!Ts, !names, !names, i64) -> !Tss
    scf.yield %parcels : !Tss
  } else {
    %to = arith.select %isSender, %packer, %nobody : !lam.loc
    net.send %xs : !Ts to %to : !lam.loc
    %nothing = lam.absent : !Tss
    scf.yield %nothing : !Tss
  }
  %i = arith.select %packs, %here, %none : i64
  %j = arith.select %unpacks, %here, %none : i64
  %incoming = lam.call @lamfork.exchange_directly[!Ts](%outgoing, %packers, %unpackers, %i, %j)
      : (!Tss, !names, !names, i64, i64) -> !Tss
  cf.cond_br %unpacks, ^unpack, ^receive
^unpack:
  %own = lam.call @lamfork.unpack[!T](%incoming, %senders, %receivers) : (!Tss, !names, !names) -> !Ts
  return %own : !Ts
^receive:
  %from = arith.select %isReceiver, %unpacker, %nobody : !lam.loc
  %received = net.recv from %from : !Ts
  return %received : !Ts
}

func.func private @lamfork.filled(%count: i64, %x: !T) -> !Ts attributes {lam.type_params = ["T"]} {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %empty = lam.array.make [] : !Ts
  %result = scf.for %index = %zero to %count step %one iter_args(%xs = %empty) -> !Ts : i64 {
    %longer = lam.array.push %xs, %x : !Ts
    scf.yield %longer : !Ts
  }
  return %result : !Ts
}

func.func private @lamfork.last_on_each_rank(%names: !names, %ranks: i64) -> !names {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %nobody = lam.absent : !lam.loc
  %vacant = lam.call @lamfork.filled[!lam.loc](%ranks, %nobody) : (i64, !lam.loc) -> !names
  %count = lam.array.length %names : !names
  %result = scf.for %index = %zero to %count step %one iter_args(%lasts = %vacant) -> !names : i64 {
    %name = lam.array.get unchecked %names[%index] : !names
    %rank = lam.call @lamfork.rank_of(%name) : (!lam.loc) -> i64
    %next = lam.array.set %lasts[%rank], %name : !names
    scf.yield %next : !names
  }
  return %result : !names
}

// Those of the names that are on the caller's rank.
func.func private @lamfork.on_this_rank(%names: !names) -> !names {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %self = net.self
  %here = lam.call @lamfork.rank_of(%self) : (!lam.loc) -> i64
  %empty = lam.array.make [] : !names
  %count = lam.array.length %names : !names
  %result = scf.for %index = %zero to %count step %one iter_args(%found = %empty) -> !names : i64 {
    %name = lam.array.get unchecked %names[%index] : !names
    %rank = lam.call @lamfork.rank_of(%name) : (!lam.loc) -> i64
    %isHere = arith.cmpi eq, %rank, %here : i64
    %next = scf.if %isHere -> !names {
      %longer = lam.array.push %found, %name : !names
      scf.yield %longer : !names
    } else {
      scf.yield %found : !names
    }
    scf.yield %next : !names
  }
  return %result : !names
}

// A parcel has its elements by receiver, and those for one receiver by sender.
func.func private @lamfork.pack(%own: !Ts, %senders: !names, %receivers: !names, %ranks: i64) -> !Tss
    attributes {lam.type_params = ["T"]} {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %self = net.self
  %near = lam.call @lamfork.on_this_rank(%senders) : (!names) -> !names
  %nearCount = lam.array.length %near : !names
  %noRows = lam.array.make [] : !Tss
  %rows = scf.for %i = %zero to %nearCount step %one iter_args(%received = %noRows) -> !Tss : i64 {
    %sender = lam.array.get unchecked %near[%i] : !names
    %row = lam.call @lamfork.pass[!Ts](%own, %sender, %self) : (!Ts, !lam.loc, !lam.loc) -> !Ts
    %more = lam.array.push %received, %row : !Tss
    scf.yield %more : !Tss
  }

  %empty = lam.array.make [] : !Ts
  %unfilled = lam.call @lamfork.filled[!Ts](%ranks, %empty) : (i64, !Ts) -> !Tss
  %receiverCount = lam.array.length %receivers : !names
  %result = scf.for %j = %zero to %receiverCount step %one iter_args(%parcels = %unfilled) -> !Tss : i64 {
    %receiver = lam.array.get unchecked %receivers[%j] : !names
    %rank = lam.call @lamfork.rank_of(%receiver) : (!lam.loc) -> i64
    %others, %parcel = lam.array.take %parcels[%rank] : !Tss
    %fuller = scf.for %i = %zero to %nearCount step %one iter_args(%packed = %parcel) -> !Ts : i64 {
      %row = lam.array.get unchecked %rows[%i] : !Tss
      %x = lam.array.get unchecked %row[%j] : !Ts
      %more = lam.array.push %packed, %x : !Ts
      scf.yield %more : !Ts
    }
    %next = lam.array.set unchecked %others[%rank], %fuller : !Tss
    scf.yield %next : !Tss
  }
  return %result : !Tss
}

// Sends each receiver of this rank its array. It gives the last, which is the caller's own.
func.func private @lamfork.unpack(%parcels: !Tss, %senders: !names, %receivers: !names) -> !Ts
    attributes {lam.type_params = ["T"]} {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %near = lam.call @lamfork.on_this_rank(%receivers) : (!names) -> !names
  %nearCount = lam.array.length %near : !names
  %senderCount = lam.array.length %senders : !names
  %ranks = lam.array.length %parcels : !Tss
  %starts = lam.call @lamfork.filled[i64](%ranks, %zero) : (i64, i64) -> !ints
  %empty = lam.array.make [] : !Ts
  %last:2 = scf.for %j = %zero to %nearCount step %one iter_args(%sent = %empty, %from = %starts)
      -> (!Ts, !ints) : i64 {
    %done:2 = scf.for %i = %zero to %senderCount step %one iter_args(%xs = %empty, %at = %from) -> (!Ts, !ints) : i64 {
      %sender = lam.array.get unchecked %senders[%i] : !names
      %rank = lam.call @lamfork.rank_of(%sender) : (!lam.loc) -> i64
      %parcel = lam.array.get %parcels[%rank] : !Tss
      %index = lam.array.get %at[%rank] : !ints
      %x = lam.array.get %parcel[%index] : !Ts
      %longer = lam.array.push %xs, %x : !Ts
      %after = arith.addi %index, %one : i64
      %moved = lam.array.set unchecked %at[%rank], %after : !ints
      scf.yield %longer, %moved : !Ts, !ints
    }
    %receiver = lam.array.get unchecked %near[%j] : !names
    net.send %done#0 : !Ts to %receiver : !lam.loc
    scf.yield %done#0, %done#1 : !Ts, !ints
  }
  return %last#0 : !Ts
}

// Going round the ring, the shorter way is taken. Counted in the direction of travel, the members form blocks as long
// as the distance. Those of even blocks send in the first round and those of odd ones in the second; what passes the
// end goes in the third.
func.func private @lamfork.shift(%x: !T, %k: i64, %set: !lam.locset, %isCyclic: i1) -> tuple<!T, i1>
    attributes {lam.type_params = ["T"]} {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %two = arith.constant 2 : i64
  %true = arith.constant true
  %false = arith.constant false
  %nothing = lam.absent : !T
  %names = lam.locset.members %set
  %count = lam.array.length %names : !names
  %distance = scf.if %isCyclic -> i64 {
    %ahead = lam.call @lamfork.wrap(%k, %count) : (i64, i64) -> i64
    %back = arith.subi %ahead, %count : i64
    %twice = arith.addi %ahead, %ahead : i64
    %isFar = arith.cmpi sgt, %twice, %count : i64
    %shorter = arith.select %isFar, %back, %ahead : i64
    scf.yield %shorter : i64
  } else {
    scf.yield %k : i64
  }
  %stays = arith.cmpi eq, %distance, %zero : i64
  cf.cond_br %stays, ^done(%x, %true : !T, i1), ^measure
^measure:
  %isForward = arith.cmpi sgt, %distance, %zero : i64
  %negated = arith.subi %zero, %distance : i64
  %stride = arith.select %isForward, %distance, %negated : i64
  %isInside = arith.cmpi ult, %stride, %count : i64
  cf.cond_br %isInside, ^move, ^done(%nothing, %false : !T, i1)
^move:
  %me = net.position in %set
  %last = arith.subi %count, %one : i64
  %mirrored = arith.subi %last, %me : i64
  %place = arith.select %isForward, %me, %mirrored : i64
  %target = arith.addi %place, %stride : i64
  %hasNext = arith.cmpi slt, %target, %count : i64
  %hasPrevious = arith.cmpi sge, %place, %stride : i64
  %block = arith.divui %place, %stride : i64
  %parity = arith.andi %block, %one : i64
  %otherParity = arith.xori %parity, %one : i64
  %roundOut = arith.select %hasNext, %parity, %two : i64
  %roundIn = arith.select %hasPrevious, %otherParity, %two : i64
  %isOutFirst = arith.cmpi slt, %roundOut, %roundIn : i64
  %sends = arith.ori %hasNext, %isCyclic : i1
  %receives = arith.ori %hasPrevious, %isCyclic : i1

  %after = arith.addi %me, %distance : i64
  %before = arith.subi %me, %distance : i64
  %to = lam.call @lamfork.wrap(%after, %count) : (i64, i64) -> i64
  %from = lam.call @lamfork.wrap(%before, %count) : (i64, i64) -> i64
  %receiver = lam.array.get unchecked %names[%to] : !names
  %sender = lam.array.get unchecked %names[%from] : !names
  // A send to nobody is skipped, and a receive from nobody gives an absent value.
  %nobody = lam.absent : !lam.loc
  %out = arith.select %sends, %receiver, %nobody : !lam.loc
  %in = arith.select %receives, %sender, %nobody : !lam.loc
  cf.cond_br %isOutFirst, ^outFirst, ^inFirst
^outFirst:
  net.send %x : !T to %out : !lam.loc
  %late = net.recv from %in : !T
  cf.br ^done(%late, %receives : !T, i1)
^inFirst:
  %early = net.recv from %in : !T
  net.send %x : !T to %out : !lam.loc
  cf.br ^done(%early, %receives : !T, i1)
^done(%value: !T, %found: i1):
  %result = lam.tuple.make(%value, %found) : tuple<!T, i1>
  return %result : tuple<!T, i1>
}

func.func private @lamfork.wrap(%k: i64, %count: i64) -> i64 {
  %zero = arith.constant 0 : i64
  %remainder = arith.remsi %k, %count : i64
  %raised = arith.addi %remainder, %count : i64
  %isNegative = arith.cmpi slt, %remainder, %zero : i64
  %wrapped = arith.select %isNegative, %raised, %remainder : i64
  return %wrapped : i64
}
