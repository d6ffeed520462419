// How a program is turned into machine code and linked.

#ifndef LAMFORK_BACKEND_OPTIONS_H
#define LAMFORK_BACKEND_OPTIONS_H

#include <string>
#include <vector>

namespace lamfork {

enum class LibraryKind { None, Shared, Static };

struct BackendOptions {
  /// From 0 to 3.
  unsigned optLevel = 3;
  bool debugInfo = false;
  /// One of LLVM's names or `native`. Empty stands for any CPU of the
  /// architecture.
  std::string cpu;
  /// `address`, `thread`, `undefined`, or empty for none.
  std::string sanitizer;
  bool mpi = false;
  LibraryKind library = LibraryKind::None;
  /// Object files, archives and `-l` and `-L` flags, in the user's order.
  std::vector<std::string> linkerInputs;
  /// The folder with the runtime's archives and bitcode.
  std::string resourceDirectory;
};

} // namespace lamfork

#endif // LAMFORK_BACKEND_OPTIONS_H
