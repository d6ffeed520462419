// The program that the runtime is linked with.

#ifndef LAMFORK_RUNTIME_HOST_PROGRAM_LINKEDPROGRAM_H
#define LAMFORK_RUNTIME_HOST_PROGRAM_LINKEDPROGRAM_H

#include "Host/Program/Process.h"

namespace lamfork::runtime {

/// Only a `main` may use this: the unit tests have no generated code.
inline Program linkedProgram(int argc, char **argv) {
  return {{lamfork_location_names, size_t(lamfork_location_count)},
          lamfork_init,
          lamfork_main,
          lamfork_fini,
          {argv + std::min(argc, 1), argv + argc}};
}

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_HOST_PROGRAM_LINKEDPROGRAM_H
