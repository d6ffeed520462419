// How a trace shows locations and users' text.

#include "Names.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"

using namespace lamfork;
using namespace lamfork::trace;

Names::Names(const sema::Program &program)
    : declaredCount(program.locations.size()) {
  for (const sema::Binder *location : program.locations)
    names[location->index + 1] = location->name;
}

void Names::notice(const Event &event) {
  if (event.kind != Event::Kind::Fork)
    return;
  LocationId thread = event.peers.front();
  names[thread] = event.text + "#" + std::to_string(thread - declaredCount);
}

std::string Names::join(ArrayRef<LocationId> locations) const {
  return llvm::join(
      llvm::map_range(locations, [&](LocationId id) { return (*this)[id]; }),
      ", ");
}

/// Shows the bytes that neither a terminal nor XML takes as `\xNN`.
static std::string makePrintable(StringRef text) {
  std::string result;
  while (!text.empty()) {
    const llvm::UTF8 *first = text.bytes_begin();
    bool isShown = *first >= ' ' && *first != 0x7F &&
                   llvm::isLegalUTF8Sequence(first, text.bytes_end()) &&
                   !text.starts_with("\uFFFE") && !text.starts_with("\uFFFF");
    size_t size = isShown ? llvm::getNumBytesForUTF8(*first) : 1;
    if (isShown)
      result += text.take_front(size);
    else
      result += *first == '\n' ? "\\n" : "\\x" + llvm::toHex(*first);
    text = text.drop_front(size);
  }
  return result;
}

std::string trace::describe(const Event &event) {
  if (event.kind == Event::Kind::Select)
    return event.text;
  if (event.kind != Event::Kind::Compute)
    return makePrintable(event.value);
  // A literal is its own value, and a unit says nothing.
  if (event.value == "()" || event.value == event.text)
    return makePrintable(event.text);
  return makePrintable(event.text + " => " + event.value);
}
