// The entry point of a compiled program. The MPI archive has its own.

#include "Host/Program/LinkedProgram.h"

#include <cstdlib>

using namespace lamfork::runtime;

int main(int argc, char **argv) {
  Settings settings = Settings::fromEnvironment();
  prepareProcess(settings);
  Runtime runtime(linkedProgram(argc, argv), settings);
  runtime.run();
#ifndef LAMFORK_SANITIZE
  // The workers sleep; joining them and unmapping memory would only take time.
  std::exit(0);
#endif
}
