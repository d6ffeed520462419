# The runtime that compiled programs link, plain and once for each sanitizer. It never links LLVM.

add_subdirectory(prelude)

# The slow paths, which go into the archive.
set(RUNTIME_SOURCES
  Heap/Blocks.cpp
  Heap/Counts.cpp
  Heap/LocationNames.cpp
  Heap/Pages.cpp
  Heap/Serialization.cpp
  Heap/Strings.cpp
  Heap/Updates.cpp
  IO/Console.cpp
  IO/Files.cpp
  IO/Process.cpp
  Messages/Channel.cpp
  Messages/Contacts.cpp
  Messages/Mailbox.cpp
  Observers/ChromeTrace.cpp
  Observers/EventLog.cpp
  Observers/Observers.cpp
  Program/Failure.cpp
  Program/Main.cpp
  Program/Runtime.cpp
  Scheduler/FiberPool.cpp
  Scheduler/FiberTable.cpp
  Scheduler/Fork.cpp
  Scheduler/Monitor.cpp
  Scheduler/RunQueue.cpp
  Scheduler/Scheduler.cpp
  Scheduler/Switch.cpp
  Scheduler/Worker.cpp
  Stacks/Calls.cpp
  Stacks/StackPool.cpp
  Support/Arena.cpp
  Support/Machine.cpp
  Support/Settings.cpp
)

# The fast paths, which also ship as bitcode so that they inline into generated code.
set(FAST_PATH_SOURCES
  Heap/FastPaths.cpp
  Messages/FastPaths.cpp
)

include(LamforkRuntime)

lamfork_runtime_variant("")
foreach(sanitizer IN LISTS LAMFORK_SANITIZERS)
  lamfork_runtime_variant(${sanitizer})
endforeach()

add_subdirectory(Mpi)
