// The parts of messages and forks that inline into generated code.

#include "lamfork/Runtime/Api.h"

LamforkName lamfork_self(LamforkFiber *fiber) { return fiber->self; }
