// Breaks lines from the outside in. What fits on the rest of its line stays
// there. Otherwise its blocks are expanded, with one statement to a line, then
// it is wrapped at its loosest operators, and last its lists are expanded.
//
// A bracket with a line break after it stays expanded. That counts as not
// fitting, which is what made the formatter expand it and all around it, and no
// measure looks past the next bracket that could be expanded. So a second run
// takes the same decisions.

#include "Layout.h"
#include "Writer.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::format;

namespace {

/// The pieces from `begin` up to `end`, with whole brackets only.
struct Span {
  size_t begin, end;
};

/// A `tail` is the width of what must follow on the same line.
class Layout {
public:
  explicit Layout(ArrayRef<Piece> pieces);

  std::string run();

private:
  /// The piece after this one, or after the bracket that it opens.
  size_t skip(size_t index) const {
    return (pieces[index].opens() ? pieces[index].partner : index) + 1;
  }
  Span getInside(size_t opener) const {
    return {opener + 1, pieces[opener].partner};
  }
  bool canExpand(size_t index) const;
  bool mustExpand(size_t index) const;
  SmallVector<Span> getElements(Span inside, bool areStatements) const;

  size_t getWidthBefore(size_t index) const;
  bool fits(Span span, size_t tail) const;
  size_t measureTail(Span rest, size_t tail) const;
  std::optional<size_t> findOpenEnd(size_t opener) const;

  void writeGap(size_t index, Place place, size_t lineIndent);
  void writeGap(size_t index);
  void writeFlat(Span span);
  void writeElement(Span span, size_t tail);
  void writeOperands(Span span, size_t tail);
  void writeBracket(size_t opener, size_t tail);
  void writeExpanded(size_t opener, size_t outerIndent);
  bool needsLastComma(size_t opener, ArrayRef<Span> elements) const;

  ArrayRef<Piece> pieces;
  /// The width on one line of all the pieces before each. A gap that needs a
  /// line break counts as wider than a line.
  std::vector<size_t> starts = {0};
  Writer writer;
  /// The pieces before this one have their gaps written.
  size_t nextGap = 0;
  /// Of the first line of the current element.
  size_t indent = 0;
};

} // namespace

Layout::Layout(ArrayRef<Piece> pieces) : pieces(pieces) {
  for (auto [index, piece] : llvm::enumerate(pieces)) {
    size_t gap = 0;
    if (index > 0)
      gap = piece.gap.needsBreak() || mustExpand(index - 1)
                ? lineWidth + 1
                : getGapWidth(pieces[index - 1], piece);
    starts.push_back(starts.back() + gap + getWidth(piece.text));
  }
}

bool Layout::canExpand(size_t index) const {
  const Piece &piece = pieces[index];
  return piece.opens() && piece.bracket != Bracket::Inline &&
         (piece.partner > index + 1 || !pieces[index + 1].gap.comments.empty());
}

bool Layout::mustExpand(size_t index) const {
  if (!canExpand(index))
    return false;
  if (pieces[index + 1].gap.hasBreak())
    return true;
  if (!pieces[index].isBlockBrace())
    return false;
  SmallVector<Span> elements = getElements(getInside(index), true);
  if (pieces[index].bracket == Bracket::Block)
    return elements.size() > 1;
  return llvm::any_of(
      elements, [&](Span arm) { return endsBlockArm(pieces, arm.end - 1); });
}

/// Each has its separator.
SmallVector<Span> Layout::getElements(Span inside, bool areStatements) const {
  SmallVector<Span> elements;
  for (size_t i = inside.begin; i < inside.end; i = skip(i)) {
    if (i == inside.begin || (areStatements ? pieces[i].startsStatement
                                            : pieces[i - 1].kind == Tok::Comma))
      elements.push_back({i, i});
    elements.back().end = skip(i);
  }
  return elements;
}

size_t Layout::getWidthBefore(size_t index) const {
  return starts[index + 1] - starts[index] - getWidth(pieces[index].text);
}

bool Layout::fits(Span span, size_t tail) const {
  size_t width = starts[span.end] - starts[span.begin];
  if (span.begin < nextGap)
    width -= getWidthBefore(span.begin);
  return writer.getColumn() + width + tail <= lineWidth;
}

/// The width of `rest` up to where a line could first be broken.
size_t Layout::measureTail(Span rest, size_t tail) const {
  size_t width = 0;
  for (size_t i = rest.begin; i < rest.end; ++i) {
    if (pieces[i].gap.needsBreak() || pieces[i].role == Piece::Role::Infix)
      return width;
    width += starts[i + 1] - starts[i];
    if (canExpand(i) || width > lineWidth)
      return width;
  }
  return width + tail;
}

/// A list can stay on its line if it ends in a block, as in `f(x, |y| {`, or in
/// an expanded list. Returns the bracket that would then end the line.
std::optional<size_t> Layout::findOpenEnd(size_t opener) const {
  Span inside = getInside(opener);
  const Piece &end = pieces[inside.end - 1];
  if (!end.closes() || !canExpand(end.partner) ||
      pieces[inside.end].gap.needsBreak())
    return std::nullopt;
  Span last = getElements(inside, false).back();
  bool hasOperator = false;
  for (size_t i = last.begin; i < last.end; i = skip(i)) {
    if (canExpand(i) && pieces[i].isBlockBrace())
      return end.isBlockBrace() ? std::optional(i) : std::nullopt;
    hasOperator |= pieces[i].role == Piece::Role::Infix;
  }
  if (hasOperator)
    return std::nullopt;
  return mustExpand(end.partner) ? end.partner : findOpenEnd(end.partner);
}

void Layout::writeGap(size_t index, Place place, size_t lineIndent) {
  assert(index == nextGap && "the gaps are written once each, in order");
  ++nextGap;
  writer.writeGap(pieces[index == 0 ? 0 : index - 1], pieces[index], place,
                  lineIndent);
}

/// Goes on in the line, unless the gap is written already.
void Layout::writeGap(size_t index) {
  if (index < nextGap)
    return;
  bool isOutdented = pieces[index].closes() || pieces[index].isBlockBrace() ||
                     pieces[index].kind == Tok::Else;
  writeGap(index, Place::SameLine,
           indent + (isOutdented ? 0 : 2 * indentWidth));
}

void Layout::writeFlat(Span span) {
  for (size_t i = span.begin; i < span.end; ++i) {
    writeGap(i);
    writer.write(pieces[i].text);
  }
}

/// Its blocks are expanded together, so that `if` and `else` look alike.
void Layout::writeElement(Span span, size_t tail) {
  if (span.begin == span.end)
    return;
  writeGap(span.begin);
  if (fits(span, tail))
    return writeFlat(span);
  llvm::SaveAndRestore inElement(indent, writer.getLineIndent());
  size_t begin = span.begin;
  for (size_t i = begin; i < span.end; i = skip(i)) {
    if (!pieces[i].isBlockBrace() || !canExpand(i))
      continue;
    writeOperands({begin, i}, measureTail({i, span.end}, tail));
    writeExpanded(i, indent);
    begin = skip(i);
  }
  writeOperands({begin, span.end}, tail);
}

/// Puts as many operands on each line as fit, and an operator at its start.
void Layout::writeOperands(Span span, size_t tail) {
  if (span.begin == span.end)
    return;
  writeGap(span.begin);
  if (fits(span, tail))
    return writeFlat(span);

  SmallVector<size_t> cuts;
  unsigned loosest = ~0U;
  for (size_t i = skip(span.begin); i < span.end; i = skip(i)) {
    bool followsComma = pieces[i - 1].kind == Tok::Comma;
    if (!followsComma && pieces[i].role != Piece::Role::Infix)
      continue;
    unsigned tightness = followsComma ? 0 : getTightness(pieces[i].kind);
    if (tightness < loosest)
      cuts.clear();
    loosest = std::min(loosest, tightness);
    if (tightness == loosest)
      cuts.push_back(i);
  }

  if (cuts.empty()) {
    for (size_t i = span.begin; i < span.end; i = skip(i))
      if (pieces[i].opens())
        writeBracket(i, measureTail({skip(i), span.end}, tail));
      else
        writeFlat({i, i + 1});
    return;
  }
  cuts.push_back(span.end);
  size_t begin = span.begin;
  for (size_t end : cuts) {
    size_t ownTail = end == span.end ? tail : 0;
    if (begin != span.begin && !fits({begin, end}, ownTail))
      writeGap(begin, Place::Wrapped, indent + 2 * indentWidth);
    writeOperands({begin, end}, ownTail);
    begin = end;
  }
}

void Layout::writeBracket(size_t opener, size_t tail) {
  writeGap(opener);
  Span inside = getInside(opener);
  Span closer = {inside.end, inside.end + 1};
  if (fits({opener, closer.end}, tail))
    return writeFlat({opener, closer.end});

  size_t last = inside.begin;
  if (canExpand(opener)) {
    std::optional<size_t> lineEnd = findOpenEnd(opener);
    if (!lineEnd || !fits({opener, *lineEnd + 1}, 0))
      return writeExpanded(opener, writer.getLineIndent());
    last = getElements(inside, false).back().begin;
  }
  writeFlat({opener, last});
  writeElement({last, inside.end}, measureTail(closer, tail));
  writeFlat(closer);
}

bool Layout::needsLastComma(size_t opener, ArrayRef<Span> elements) const {
  const Piece &piece = pieces[opener];
  if (elements.empty() || piece.bracket == Bracket::Block)
    return false;
  if (piece.bracket == Bracket::Arms)
    return !endsBlockArm(pieces, piece.partner - 1);
  // Parentheses that only group would look like a tuple.
  return elements.size() > 1 || piece.kind != Tok::LeftParen ||
         pieces[opener - 1].kind == Tok::Name;
}

void Layout::writeExpanded(size_t opener, size_t outerIndent) {
  writeFlat({opener, opener + 1});
  Span inside = getInside(opener);
  SmallVector<Span> elements =
      getElements(inside, pieces[opener].isBlockBrace());
  bool addsComma = needsLastComma(opener, elements);
  // An array of numbers or names keeps its rows, and fills them.
  bool isTable =
      pieces[opener].kind == Tok::LeftBracket &&
      llvm::all_of(pieces.slice(inside.begin, inside.end - inside.begin),
                   [](const Piece &piece) {
                     return piece.role == Piece::Role::Plain ||
                            piece.role == Piece::Role::Prefix;
                   });
  size_t innerIndent = outerIndent + indentWidth;
  for (Span element : elements) {
    size_t tail = addsComma && element.end == inside.end;
    if (element.begin == inside.begin)
      writeGap(element.begin, Place::First, innerIndent);
    else if (!isTable || pieces[element.begin].gap.hasBreak())
      writeGap(element.begin, Place::Next, innerIndent);
    else if (!fits(element, tail))
      writeGap(element.begin, Place::Wrapped, innerIndent);
    writeElement(element, tail);
  }
  if (addsComma)
    writer.write(",");
  writeGap(inside.end, Place::Last, outerIndent);
  writeFlat({inside.end, inside.end + 1});
}

std::string Layout::run() {
  size_t end = pieces.size() - 1;
  for (Span item : getElements({0, end}, true)) {
    writeGap(item.begin, Place::Next, 0);
    writeElement(item, 0);
  }
  writeGap(end, Place::Last, 0);
  return writer.finish();
}

std::string format::layOut(ArrayRef<Piece> pieces) {
  return Layout(pieces).run();
}
