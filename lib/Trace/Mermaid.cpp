// Writes a diagram in Mermaid's sequence diagram syntax.

#include "Diagram.h"

#include "llvm/ADT/StringExtras.h"

using namespace lamfork;
using namespace lamfork::trace;

/// Entity codes keep Mermaid's syntax, its directives, HTML and math out of the
/// text.
static std::string escape(StringRef text) {
  std::string result;
  for (char byte : text) {
    if (StringRef("#$%&:;<>\\`").contains(byte))
      result += "#" + std::to_string(static_cast<int>(byte)) + ";";
    else
      result += byte;
  }
  return result;
}

/// Source names may be keywords of Mermaid, so they are only labels.
static std::string getId(LocationId location) {
  return "p" + std::to_string(location);
}

void trace::writeMermaid(const Diagram &diagram, llvm::raw_ostream &output) {
  auto declare = [&](StringRef keyword, LocationId location) {
    output << "  " << keyword << ' ' << getId(location) << " as "
           << escape(diagram.names[location]) << '\n';
  };
  output << "sequenceDiagram\n";
  for (LocationId id = 1; id <= diagram.names.getDeclaredCount(); ++id)
    declare("participant", id);

  for (const Event &event : diagram.events) {
    std::string actor = getId(event.actors.front());
    if (event.kind == Event::Kind::End) {
      // Mermaid ends a lifeline only at a message.
      output << "  destroy " << actor << "\n  " << actor << "--x" << actor
             << ": end\n";
      continue;
    }
    std::string label = escape(getLabel(event));
    if (event.kind == Event::Kind::Fork)
      declare("create participant", event.peers.front());
    for (LocationId peer : event.peers)
      output << "  " << actor
             << (event.kind == Event::Kind::Send ? "->>" : "-->>")
             << getId(peer) << ": " << label << '\n';
    if (event.peers.empty())
      for (LocationId location : event.actors)
        output << "  Note over " << getId(location) << ": " << label << '\n';
  }
  if (!diagram.footnote.empty())
    output << "  Note over " << getId(1) << ": " << diagram.footnote << '\n';
}
