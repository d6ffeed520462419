/* Parking and waking on a channel, as in Mailbox.cpp and Worker::leaveToPark.
 *
 * Each end's stores wait in a buffer until a fence, or until they drain of their own accord, so a load can
 * overtake a store as it does on real CPUs. After its last message the sender either ends, or computes for
 * ever while the monitor looks on. Every message must be received, and no fiber may be scheduled twice.
 *
 * Each macro that starts with NO_ removes one part of the protocol. */

#define MESSAGES 3
#define WINDOW 2
#define SENDER 0
#define RECEIVER 1

/* For each end: its position and whether it is in its wait slot, as the other end sees them. */
byte position[2];
bool waiting[2];
/* The same as the end itself sees them. */
byte own[2];
bool pendingWait[2];

bool parked[2];
bool senderComputes;

inline drain(end) {
  position[end] = own[end];
  waiting[end] = waiting[end] || pendingWait[end];
  pendingWait[end] = false
}

inline fence(end) {
#ifdef NO_FENCE
  skip
#else
  d_step { drain(end) }
#endif
}

/* WaitSlot::take, then Worker::ready. */
inline wake(end) {
  if
  :: waiting[end] ->
     d_step {
       if
       :: waiting[end] -> assert(parked[end]); waiting[end] = false; parked[end] = false
       :: else
       fi
     }
  :: else
  fi
}

inline wakeReadyReceiver(tail) {
  if
  :: waiting[RECEIVER] -> if :: tail != position[RECEIVER] -> wake(RECEIVER) :: else fi
  :: else
  fi
}

/* Worker::leaveToPark. */
inline park(end, seen) {
  d_step { parked[end] = true; pendingWait[end] = true }
  fence(end);
#ifndef NO_RECHECK
  if
  :: position[1 - end] != seen -> d_step { drain(end) } wake(end)
  :: else
  fi;
#endif
  if
  :: end == SENDER -> wakeReadyReceiver(own[SENDER])
#ifndef NO_SENDER_WAKE
  :: end == RECEIVER -> wake(SENDER)
#endif
  :: else
  fi;
  !parked[end]
}

active proctype sender() {
  byte head;
  do
  :: own[SENDER] < MESSAGES ->
     head = position[RECEIVER];
     if
     :: own[SENDER] - head < WINDOW -> own[SENDER]++
     :: else -> park(SENDER, head)
     fi
  :: else -> break
  od;
  if
  :: senderComputes = true
  :: skip;
#ifndef NO_SETTLE
     fence(SENDER);
     wakeReadyReceiver(own[SENDER])
#endif
  fi
}

active proctype receiver() {
  do
  :: own[RECEIVER] < MESSAGES ->
     if
     :: position[SENDER] != own[RECEIVER] -> own[RECEIVER]++
     :: else -> wake(SENDER); park(RECEIVER, own[RECEIVER])
     fi
  :: else -> break
  od
}

active [2] proctype storeBuffer() {
  byte which = _pid % 2;
end:
  do
  :: d_step { position[which] != own[which] -> position[which] = own[which] }
  :: d_step { pendingWait[which] -> drain(which) }
  od
}

#ifndef NO_MONITOR
active proctype monitor() {
end:
  do
  :: senderComputes && waiting[RECEIVER] && position[SENDER] != position[RECEIVER] -> wake(RECEIVER)
  od
}
#endif
