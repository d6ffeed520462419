// The binaries that `lamfork run` keeps.

#ifndef LAMFORK_LIB_DRIVER_RUNCACHE_H
#define LAMFORK_LIB_DRIVER_RUNCACHE_H

#include "Invocation.h"

#include <ctime>

namespace lamfork {

class Compilation;

/// An entry is one file: a program, then a list of the files that the linker
/// read for it, then a checksum. Its name is a hash of all else that goes into
/// the program. It is put in place by a rename, so that neither a concurrent
/// run nor a kill can leave half of one, and no lock is needed.
///
/// The cache never fails a run: what cannot be read or written is built.
class RunCache {
public:
  /// The compilation must have read its input. Returns nothing if the run must
  /// not be cached, or if there is no safe folder.
  static std::optional<RunCache> open(const Invocation &invocation,
                                      const Compilation &compilation);

  /// The path of the program, if it is there, whole and up to date.
  std::optional<std::string> find() const;

  /// Keeps a copy of `program`. Of the `linkedFiles`, those in its own folder
  /// count as made for it.
  void store(StringRef program, ArrayRef<std::string> linkedFiles) const;

private:
  void prune() const;

  std::string folder;
  std::string entry;
  timespec openedAt{};
};

} // namespace lamfork

#endif // LAMFORK_LIB_DRIVER_RUNCACHE_H
