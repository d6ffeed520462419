// The `lamfork` command.

#ifndef LAMFORK_DRIVER_DRIVER_H
#define LAMFORK_DRIVER_DRIVER_H

#include "lamfork/Basic/LLVM.h"

namespace lamfork {

/// Carries out a command line, given without the tool's name, and returns the
/// exit status.
int runDriver(ArrayRef<const char *> arguments);

} // namespace lamfork

#endif // LAMFORK_DRIVER_DRIVER_H
