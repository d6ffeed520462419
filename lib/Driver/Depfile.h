// The dependency files that Make and Ninja read.

#ifndef LAMFORK_LIB_DRIVER_DEPFILE_H
#define LAMFORK_LIB_DRIVER_DEPFILE_H

#include "lamfork/Basic/LLVM.h"

#include <string>
#include <vector>

namespace lamfork {

/// Returns the rule by which `target` depends on `inputs`. Each input also gets
/// an empty rule, so that Make builds again, and does not stop, if it is gone.
std::string makeDepfile(StringRef target, ArrayRef<std::string> inputs);

/// The inputs in a dependency file that LLD has written.
std::vector<std::string> readLinkerDepfile(StringRef text);

} // namespace lamfork

#endif // LAMFORK_LIB_DRIVER_DEPFILE_H
