// The process that a program has to itself.

#ifndef LAMFORK_RUNTIME_HOST_PROGRAM_PROCESS_H
#define LAMFORK_RUNTIME_HOST_PROGRAM_PROCESS_H

#include "Core/Runtime.h"

namespace lamfork::runtime {

/// Sets up its streams, its signals, its memory limit and its handling of
/// failed allocations.
void prepareProcess(const Settings &settings);

/// Ends it as C's `exit` does, while other threads may still run. The caller
/// has claimed the output.
[[noreturn]] void exitProcess(int status);

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_HOST_PROGRAM_PROCESS_H
