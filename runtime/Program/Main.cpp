// The entry point of a compiled program. The MPI archive has its own.

#include "Program/LinkedProgram.h"

using namespace lamfork::runtime;

int main(int argc, char **argv) {
  Settings settings = Settings::fromEnvironment();
  prepareProcess(settings);
  Runtime(linkedProgram(argc, argv), settings).run();
}
