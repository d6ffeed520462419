# The runtime that compiled programs link, plain and once for each sanitizer. It never links LLVM.

add_subdirectory(prelude)

# The slow paths, which go into the archive.
set(RUNTIME_SOURCES
  Context/ThreadStack.cpp
  Core/Messages/Channel.cpp
  Core/Messages/Contacts.cpp
  Core/Messages/Mailbox.cpp
  Core/Observers/ChromeTrace.cpp
  Core/Observers/EventLog.cpp
  Core/Observers/Observers.cpp
  Core/Runtime.cpp
  Core/Scheduler/FiberPool.cpp
  Core/Scheduler/FiberTable.cpp
  Core/Scheduler/Fork.cpp
  Core/Scheduler/Monitor.cpp
  Core/Scheduler/RunQueue.cpp
  Core/Scheduler/Scheduler.cpp
  Core/Scheduler/Switch.cpp
  Core/Scheduler/Worker.cpp
  Core/Stacks/Segments.cpp
  Core/Stacks/StackPool.cpp
  Host/Program/Failure.cpp
  Host/Program/Main.cpp
  IO/Console.cpp
  IO/Files.cpp
  IO/Process.cpp
  Support/Arena.cpp
  Support/Machine.cpp
  Support/Settings.cpp
)

# The fast paths, which also ship as bitcode so that they inline into generated code.
set(FAST_PATH_SOURCES
  Core/Messages/FastPaths.cpp
)

include(Heap/Sources.cmake)
include(LamforkRuntime)

lamfork_runtime_variant("")
foreach(sanitizer IN LISTS LAMFORK_SANITIZERS)
  lamfork_runtime_variant(${sanitizer})
endforeach()

add_subdirectory(Mpi)
