// Writes a diagram in Mermaid's sequence diagram syntax.

#include "Diagram.h"

#include "llvm/ADT/STLExtras.h"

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

/// Mermaid ends a lifeline only at a message, and only one at each. This finds
/// the thread that can end at each event: the one whose last step it is.
static std::vector<LocationId> findEnds(ArrayRef<Event> events) {
  std::vector<LocationId> ends(events.size());
  llvm::DenseMap<LocationId, size_t> latest;
  for (auto [index, event] : llvm::enumerate(events)) {
    if (event.kind == Event::Kind::End) {
      size_t last = latest[event.actors.front()];
      bool isFree = events[last].peers.size() == 1 &&
                    events[last].kind != Event::Kind::Fork && !ends[last];
      ends[isFree ? last : index] = event.actors.front();
    }
    for (LocationId location :
         llvm::concat<const LocationId>(event.actors, event.peers))
      latest[location] = index;
  }
  return ends;
}

void trace::writeMermaid(const Diagram &diagram, llvm::raw_ostream &output) {
  auto declare = [&](StringRef keyword, LocationId location) {
    output << "  " << keyword << ' ' << getId(location) << " as "
           << escape(diagram.names[location]) << '\n';
  };
  output << "sequenceDiagram\n";
  for (LocationId id = 1; id <= diagram.names.getDeclaredCount(); ++id)
    declare("participant", id);

  std::vector<LocationId> ends = findEnds(diagram.events);
  for (auto [event, ending] : llvm::zip_equal(diagram.events, ends)) {
    std::string actor = getId(event.actors.front());
    if (ending)
      output << "  destroy " << getId(ending) << '\n';
    if (event.kind == Event::Kind::End) {
      if (ending)
        output << "  " << actor << "--x" << actor << ": end\n";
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
