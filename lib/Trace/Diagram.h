// The start of a run as a sequence diagram, and its two renderings.

#ifndef LAMFORK_TRACE_DIAGRAM_H
#define LAMFORK_TRACE_DIAGRAM_H

#include "Names.h"
#include "llvm/Support/raw_ostream.h"

namespace lamfork::trace {

struct Diagram {
  Names names;
  /// None is a Control.
  std::vector<Event> events;
  /// Says what was left out, if anything was.
  std::string footnote;
};

/// The text on an arrow or in a note.
std::string getLabel(const Event &event);

void writeMermaid(const Diagram &diagram, llvm::raw_ostream &output);
void writeSvg(const Diagram &diagram, llvm::raw_ostream &output);

} // namespace lamfork::trace

#endif // LAMFORK_TRACE_DIAGRAM_H
