# The runtime that compiled programs link, plain and once for each sanitizer. It never links LLVM.

add_subdirectory(prelude)

# Streams and files, which the interpreter links too.
set(SYSTEM_IO_SOURCES
  Support/Descriptors.cpp
  Support/Files.cpp
  Support/Streams.cpp
)
add_library(LamforkSystemIO STATIC ${SYSTEM_IO_SOURCES})
target_include_directories(LamforkSystemIO PRIVATE include .)

# The slow paths, which go into the archive of each host.
set(RUNTIME_SOURCES
  Context/Escape.cpp
  Context/ThreadStack.cpp
  Core/Failure.cpp
  Core/Messages/Channel.cpp
  Core/Messages/Contacts.cpp
  Core/Messages/Mailbox.cpp
  Core/Observers/ChromeTrace.cpp
  Core/Observers/EventLog.cpp
  Core/Observers/Observers.cpp
  Core/Ranks.cpp
  Core/Runtime.cpp
  Core/Scheduler/FiberPool.cpp
  Core/Scheduler/FiberTable.cpp
  Core/Scheduler/Fork.cpp
  Core/Scheduler/Groups.cpp
  Core/Scheduler/Guest.cpp
  Core/Scheduler/Monitor.cpp
  Core/Scheduler/RunQueue.cpp
  Core/Scheduler/Scheduler.cpp
  Core/Scheduler/Switch.cpp
  Core/Scheduler/Worker.cpp
  Core/Stacks/Segments.cpp
  Core/Stacks/StackPool.cpp
  Core/ThreadScope.cpp
  IO/Console.cpp
  IO/Files.cpp
  IO/Process.cpp
  Support/Arena.cpp
  Support/Cgroups.cpp
  Support/Machine.cpp
  Support/OsThread.cpp
  Support/Settings.cpp
  ${SYSTEM_IO_SOURCES}
)

# The host that has a process to itself.
set(PROGRAM_SOURCES
  Host/Program/Ending.cpp
  Host/Program/Main.cpp
  Host/Program/Process.cpp
  Host/Program/Signals.cpp
)

# The host that is a guest in the process of its caller.
set(LIBRARY_SOURCES
  Host/Library/Library.cpp
  Host/Library/Session.cpp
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
