// Draws a diagram as SVG: a column for each live location and a row for each
// event. A thread takes the first column that is free.

#include "Diagram.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Unicode.h"

using namespace lamfork;
using namespace lamfork::trace;
using llvm::formatv;

static constexpr int Margin = 16;
static constexpr int RowHeight = 28;
static constexpr int BoxHeight = 20;
static constexpr int Padding = 8;

static constexpr llvm::StringLiteral Preamble = R"(<style>
text { font: 12px monospace; fill: #1f2328; text-anchor: middle; white-space: pre; }
.lifeline { stroke: #afb8c1; }
.send, .select, .fork { stroke-width: 1.3; marker-end: url(#arrow); }
.send { stroke: #0969da; }
.select { stroke: #8250df; stroke-dasharray: 5 3; }
.fork { stroke: #1a7f37; stroke-dasharray: 2 2; }
.end { stroke: #cf222e; stroke-width: 2; }
.location { fill: #ddf4ff; stroke: #0969da; }
.thread { fill: #dafbe1; stroke: #1a7f37; }
.compute { fill: #f6f8fa; stroke: #d0d7de; }
.print { fill: #fff8c5; stroke: #d4a72c; }
</style>
<marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto">
<path d="M0 0 8 4 0 8z" fill="#57606a"/></marker>
<rect width="100%" height="100%" fill="white"/>
)";

/// The width of a box around the text, whose glyphs are 0.6 em wide.
static int getWidth(StringRef text) {
  int columns = llvm::sys::unicode::columnWidthUTF8(text);
  return (columns < 0 ? text.size() : columns) * 29 / 4 + 2 * Padding;
}

namespace {

struct Lifeline {
  size_t column;
  size_t firstRow;
  size_t lastRow;
};

class Drawing {
public:
  Drawing(const Diagram &diagram, llvm::raw_ostream &output);
  void write();

private:
  void assignColumns();
  void spaceColumns();
  int getX(LocationId location) const {
    return centers[lifelines.lookup(location).column];
  }
  /// Row 0 has the declared locations.
  static int getY(size_t row) {
    return Margin + BoxHeight / 2 + row * RowHeight;
  }

  void writeText(int x, int y, StringRef text);
  void writeBox(StringRef style, int x, int y, StringRef text);
  void writeArrows(const Event &event, int y);
  void writeEvent(const Event &event, int y);

  const Diagram &diagram;
  llvm::raw_ostream &output;
  llvm::MapVector<LocationId, Lifeline> lifelines;
  std::vector<int> centers;
  int width = 0;
};

} // namespace

Drawing::Drawing(const Diagram &diagram, llvm::raw_ostream &output)
    : diagram(diagram), output(output) {
  assignColumns();
  spaceColumns();
}

void Drawing::assignColumns() {
  std::vector<bool> isTaken;
  auto start = [&](LocationId location, size_t row) {
    size_t column = llvm::find(isTaken, false) - isTaken.begin();
    isTaken.resize(std::max(isTaken.size(), column + 1));
    isTaken[column] = true;
    lifelines[location] = {column, row, diagram.events.size() + 1};
  };
  for (LocationId id = 1; id <= diagram.names.getDeclaredCount(); ++id)
    start(id, 0);
  for (auto [index, event] : llvm::enumerate(diagram.events)) {
    if (event.kind == Event::Kind::Fork)
      start(event.peers.front(), index + 1);
    if (event.kind == Event::Kind::End) {
      Lifeline &lifeline = lifelines[event.actors.front()];
      lifeline.lastRow = index + 1;
      isTaken[lifeline.column] = false;
    }
  }
  centers.resize(isTaken.size());
}

/// No box reaches another lifeline, and each label fits on its arrow.
void Drawing::spaceColumns() {
  // `gaps[i]` lies left of column i; the last is the right edge.
  std::vector<int> gaps(centers.size() + 1, Padding);
  auto widen = [&](size_t gap, int wanted) {
    gaps[gap] = std::max(gaps[gap], wanted);
  };
  auto surround = [&](LocationId location, int reach) {
    size_t column = lifelines[location].column;
    widen(column, reach + Padding);
    widen(column + 1, reach + Padding);
  };
  for (LocationId location : llvm::make_first_range(lifelines))
    surround(location, getWidth(diagram.names[location]) + 4 * Padding);
  for (const Event &event : diagram.events) {
    if (event.kind == Event::Kind::End)
      continue;
    int size = getWidth(getLabel(event));
    size_t from = lifelines[event.actors.front()].column;
    for (LocationId peer : event.peers)
      widen(lifelines[peer].column < from ? from : from + 1, size + Padding);
    if (event.peers.empty())
      for (LocationId actor : event.actors)
        surround(actor, event.actors.size() > 1 ? size : size / 2);
  }

  int x = Margin;
  for (auto [center, gap] : llvm::zip(centers, gaps))
    center = x += gap;
  width = std::max(x + gaps.back(), getWidth(diagram.footnote)) + Margin;
}

void Drawing::writeText(int x, int y, StringRef text) {
  output << formatv(R"(<text x="{0}" y="{1}">)", x, y + 4);
  llvm::printHTMLEscaped(text, output);
  output << "</text>\n";
}

void Drawing::writeBox(StringRef style, int x, int y, StringRef text) {
  int size = getWidth(text);
  output << formatv(
      R"(<rect class="{0}" x="{1}" y="{2}" width="{3}" height="{4}" rx="4"/>)",
      style, x - size / 2, y - BoxHeight / 2, size, BoxHeight);
  writeText(x, y, text);
}

/// The label goes next to the sender, on the first arrow.
void Drawing::writeArrows(const Event &event, int y) {
  bool isFork = event.kind == Event::Kind::Fork;
  StringRef style = isFork                            ? "fork"
                    : event.kind == Event::Kind::Send ? "send"
                                                      : "select";
  std::string label = getLabel(event);
  int from = getX(event.actors.front());
  int level = isFork ? y : y + Padding;
  for (LocationId peer : event.peers) {
    int side = getX(peer) < from ? -1 : 1;
    int inset = isFork ? getWidth(diagram.names[peer]) / 2 : 0;
    output << formatv(R"(<path class="{0}" d="M{1} {2}H{3}"/>)", style, from,
                      level, getX(peer) - side * inset);
    if (peer == event.peers.front())
      writeText(from + side * getWidth(label) / 2, level - Padding - 1, label);
  }
}

void Drawing::writeEvent(const Event &event, int y) {
  if (event.kind == Event::Kind::End) {
    output << formatv(R"(<path class="end" d="M{0} {1}l10 10m0-10-10 10"/>)",
                      getX(event.actors.front()) - 5, y - 5)
           << '\n';
  } else if (!event.peers.empty()) {
    writeArrows(event, y);
  } else {
    for (LocationId actor : event.actors)
      writeBox(event.kind == Event::Kind::Print ? "print" : "compute",
               getX(actor), y, getLabel(event));
  }
}

void Drawing::write() {
  int bottom = getY(diagram.events.size() + (diagram.footnote.empty() ? 1 : 2));
  output << formatv(R"(<svg xmlns="http://www.w3.org/2000/svg" )"
                    R"(width="{0}" height="{1}" viewBox="0 0 {0} {1}">)",
                    width, bottom + Margin)
         << '\n'
         << Preamble;
  for (auto [location, lifeline] : lifelines) {
    int x = getX(location), top = getY(lifeline.firstRow);
    output << formatv(R"(<path class="lifeline" d="M{0} {1}V{2}"/>)", x, top,
                      getY(lifeline.lastRow));
    writeBox(lifeline.firstRow == 0 ? "location" : "thread", x, top,
             diagram.names[location]);
  }
  for (auto [index, event] : llvm::enumerate(diagram.events))
    writeEvent(event, getY(index + 1));
  if (!diagram.footnote.empty())
    writeBox("print", width / 2, bottom - Padding, diagram.footnote);
  output << "</svg>\n";
}

void trace::writeSvg(const Diagram &diagram, llvm::raw_ostream &output) {
  Drawing(diagram, output).write();
}
