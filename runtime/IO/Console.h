// What the monitor does for standard output.

#ifndef LAMFORK_RUNTIME_IO_CONSOLE_H
#define LAMFORK_RUNTIME_IO_CONSOLE_H

namespace lamfork::runtime {

/// Writes out what was printed, so that it appears even if the program never
/// ends. Returns false if some is left that nobody else is writing.
bool flushOutputWithoutBlocking();

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_IO_CONSOLE_H
