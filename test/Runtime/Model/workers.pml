/* The sleep of workers and of the monitor, as in Scheduler.cpp, Worker.cpp and Monitor.cpp.
 *
 * A first fiber may block in a system call, then queues a second, and then ends, blocks for good or computes
 * for ever. The hint that should wake a worker may be lost. The second fiber must run all the same, the
 * monitor must not end the program early, and it must end it if both fibers do.
 *
 * Each macro that starts with NO_ removes one part of the protocol. */

#ifndef WORKERS
#define WORKERS 2
#endif

byte asleep = WORKERS, searching, awake, blocked;
bool sleeping[WORKERS] = true;
bool alarm[WORKERS];
bool dozing, monitorAlarm;

bool firstInBacklog = true, secondQueued;
bool firstEnded, secondRan, programEnded;

inline rouse() {
  d_step { monitorAlarm = monitorAlarm || dozing; dozing = false }
}

/* Scheduler::offerWork and Worker::wake. */
inline offerWork() {
  if
  :: d_step { asleep != 0 && searching == 0 -> searching = 1; other = 0 }
     do
     :: d_step { other < WORKERS && sleeping[other] -> sleeping[other] = false }
        asleep--; awake++; rouse(); alarm[other] = true; break
     :: d_step { other < WORKERS && !sleeping[other] -> other++ }
     :: other == WORKERS -> searching--; break
     od;
     other = 0
  :: asleep == 0 || searching != 0
  fi
}

inline runFirst() {
  if
  :: blocked++; blocked--;
#ifndef NO_ROUSE
     rouse()
#endif
  :: skip
  fi;
  secondQueued = true;
  if :: offerWork() :: skip fi;
  if
  :: firstEnded = true
  :: blocked++; false
  :: skip; false
  fi
}

active [WORKERS] proctype worker() {
  byte other;
  do
  :: d_step { alarm[_pid] -> alarm[_pid] = false }
     do
     :: d_step { firstInBacklog -> firstInBacklog = false } searching--; runFirst(); searching++
     :: d_step { secondQueued -> secondQueued = false } searching--; secondRan = true; searching++
     :: !firstInBacklog && !secondQueued -> break
     od;
     asleep++; sleeping[_pid] = true; searching--;
     if
     :: d_step { awake == 1 -> awake = 0 }
#ifndef NO_LAST_WAKE
        monitorAlarm = true
#endif
     :: d_step { awake > 1 -> awake-- }
     fi
  od
}

active proctype monitor() {
  byte other, seen;
  do
  :: dozing = false;
     if
     :: (firstInBacklog || secondQueued) && asleep + searching != 0 -> offerWork()
     :: d_step { secondQueued && asleep + searching == 0 -> secondQueued = false; secondRan = true } /* a spare */
     :: else
     fi;
     if
     :: awake == 0 -> if :: !firstInBacklog -> break :: else fi
     :: else
     fi;
     dozing = true;
     seen = awake;
     if
     :: seen == blocked ->
        if
#ifdef NO_QUEUE_CHECK
        :: !firstInBacklog -> monitorAlarm
#else
        :: !firstInBacklog && !secondQueued -> monitorAlarm
#endif
        :: else
        fi
     :: else /* The tick comes by itself. */
     fi;
     d_step { monitorAlarm = false; seen = 0 }
  od;
  assert(firstEnded && secondRan);
  programEnded = true
}

ltl progress { <> secondRan && [] (firstEnded -> <> programEnded) }
