// What the tools know about their own installation.

#ifndef LAMFORK_SUPPORT_INSTALLATION_H
#define LAMFORK_SUPPORT_INSTALLATION_H

#include <string>

namespace lamfork {

/// The folder with the prelude and the runtime. It is found from the running
/// tool's own path, so an installed tree may be moved.
std::string getResourceDirectory();

std::string getPreludePath();

/// The answer to `--version`, with its line end.
std::string getVersionText();

} // namespace lamfork

#endif // LAMFORK_SUPPORT_INSTALLATION_H
