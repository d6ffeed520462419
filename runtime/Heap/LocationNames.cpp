// The text of a location's name. It has a file of its own because it needs the
// program's table, which the unit tests do not link.

#include "lamfork/Runtime/Heap.h"

#include <cstring>

void lamfork_location_name(LamforkFiber *fiber, LamforkName name,
                           LamforkString *text) {
  bool isDeclared = name > 0 && name <= lamfork_location_count;
  const char *bytes = isDeclared ? lamfork_location_names[name - 1] : "thread";
  lamfork_string_new(fiber, bytes, std::strlen(bytes), text);
}
