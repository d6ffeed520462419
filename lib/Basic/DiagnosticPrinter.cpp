// Renders diagnostics for a terminal. llvm::SourceMgr is not used because it
// counts columns in bytes and drops the caret on a line with non-ASCII text.

#include "lamfork/Basic/Diagnostic.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Unicode.h"
#include "llvm/Support/raw_ostream.h"

using namespace lamfork;
using llvm::raw_ostream;

static constexpr size_t maxErrorsShown = 50;
/// The bytes of a long line that are shown on each side of the caret.
static constexpr size_t maxContext = 160;
static constexpr unsigned tabWidth = 4;

/// Removes the first character of `text` and returns it.
static StringRef takeCharacter(StringRef &text) {
  unsigned size = llvm::getNumBytesForUTF8(text.front());
  if (!llvm::isLegalUTF8Sequence(text.bytes_begin(), text.bytes_end()))
    size = 1;
  StringRef character = text.take_front(size);
  text = text.drop_front(size);
  return character;
}

/// Appends `text` to `shown` in a form that is safe to print, and adds the
/// columns that it takes to `width`.
static void appendPrintable(StringRef text, std::string &shown,
                            unsigned &width) {
  while (!text.empty()) {
    StringRef character = takeCharacter(text);
    int columns = llvm::sys::unicode::columnWidthUTF8(character);
    if (character == "\t") {
      columns = tabWidth - width % tabWidth;
      shown.append(columns, ' ');
    } else if (columns < 0) {
      columns = 1;
      shown += "\uFFFD";
    } else {
      shown += character;
    }
    width += columns;
  }
}

static std::string makePrintable(StringRef text) {
  std::string shown;
  unsigned width = 0;
  appendPrintable(text, shown, width);
  return shown;
}

namespace {

class Printer {
public:
  Printer(raw_ostream &os, const SourceManager &sources)
      : os(os), sources(sources),
        useColor(os.has_colors() && !llvm::sys::Process::GetEnv("NO_COLOR")) {}

  void print(const Diagnostic &diagnostic);

private:
  void printColored(const llvm::Twine &text, raw_ostream::Colors color);
  void printPlace(SourceRange range);
  /// Shows the line where `range` starts, with `middle` in place of the range
  /// and underlined.
  void printLine(SourceRange range, StringRef middle, char first, char rest,
                 raw_ostream::Colors color);
  void printExcerpt(SourceRange range, raw_ostream::Colors color) {
    if (range.isValid() && !sources.getFile(range.begin).getText().empty())
      printLine(range, sources.getText(range), '^', '~', color);
  }

  raw_ostream &os;
  const SourceManager &sources;
  bool useColor;
};

} // namespace

void Printer::printColored(const llvm::Twine &text, raw_ostream::Colors color) {
  if (useColor)
    os.changeColor(color, /*Bold=*/true);
  os << text;
  if (useColor)
    os.resetColor();
}

void Printer::printPlace(SourceRange range) {
  const SourceFile &file = sources.getFile(range.begin);
  LineColumn place = file.getLineColumn(range.begin);
  printColored(
      llvm::formatv("{0}:{1}:{2}: ", file.getPath(), place.line, place.column),
      raw_ostream::SAVEDCOLOR);
}

void Printer::printLine(SourceRange range, StringRef middle, char first,
                        char rest, raw_ostream::Colors color) {
  const SourceFile &file = sources.getFile(range.begin);
  unsigned lineNumber = file.getLineColumn(range.begin).line;
  SourceRange line = file.getLineRange(lineNumber);
  StringRef before = file.getText({line.begin, range.begin});
  StringRef after = file.getText({range.end, line.end});
  middle = middle.take_until([](char c) { return c == '\r' || c == '\n'; });

  auto shorten = [&](StringRef &text) {
    size_t size = maxContext;
    while (size < text.size() && isContinuationByte(text[size]))
      ++size;
    bool isCut = size < text.size();
    text = text.take_front(size);
    return isCut;
  };

  std::string shown;
  unsigned width = 0;
  if (before.size() > maxContext) {
    appendPrintable("...", shown, width);
    before = before.take_back(maxContext).drop_while(isContinuationByte);
  }
  appendPrintable(before, shown, width);
  unsigned markStart = width;
  bool isCut = shorten(middle);
  appendPrintable(middle, shown, width);
  unsigned markWidth = std::max(width - markStart, 1U);
  if (!isCut) {
    isCut = shorten(after);
    appendPrintable(after, shown, width);
  }

  std::string gutter = llvm::formatv("{0,5}", lineNumber);
  os << gutter << " |" << (shown.empty() ? "" : " ") << shown
     << (isCut ? "...\n" : "\n");
  os.indent(gutter.size()) << " | ";
  os.indent(markStart);
  printColored(first + std::string(markWidth - 1, rest), color);
  os << '\n';
}

void Printer::print(const Diagnostic &diagnostic) {
  if (diagnostic.range.isValid())
    printPlace(diagnostic.range);
  raw_ostream::Colors color =
      diagnostic.isWarning() ? raw_ostream::MAGENTA : raw_ostream::RED;
  printColored(diagnostic.isWarning() ? "warning: " : "error: ", color);
  printColored(makePrintable(diagnostic.message), raw_ostream::SAVEDCOLOR);
  os << " [" << getErrorCode(diagnostic.id) << "]\n";
  printExcerpt(diagnostic.range, color);

  for (const Diagnostic::Note &note : diagnostic.notes) {
    if (note.range.isValid())
      printPlace(note.range);
    printColored("note: ", raw_ostream::CYAN);
    os << makePrintable(note.message) << '\n';
    printExcerpt(note.range, raw_ostream::CYAN);
  }
  for (const Diagnostic::Hint &hint : diagnostic.hints) {
    printColored("hint: ", raw_ostream::GREEN);
    os << makePrintable(hint.message) << '\n';
    if (hint.range.isValid() && !hint.replacement.empty())
      printLine(hint.range, hint.replacement, '+', '+', raw_ostream::GREEN);
  }
}

void lamfork::printDiagnostics(raw_ostream &os, const Diagnostics &diagnostics,
                               const SourceManager &sources) {
  Printer printer(os, sources);
  // Counted apart, so that warnings cannot crowd out an error.
  size_t errors = 0;
  size_t warnings = 0;
  for (const Diagnostic *diagnostic : diagnostics.getSorted())
    if (++(diagnostic->isWarning() ? warnings : errors) <= maxErrorsShown)
      printer.print(*diagnostic);
  auto noteRest = [&](size_t count, StringRef noun) {
    if (count > maxErrorsShown)
      os << "note: " << count - maxErrorsShown << " more " << noun
         << " are not shown\n";
  };
  noteRest(diagnostics.getWarningCount(), "warnings");
  noteRest(diagnostics.size(), "errors");
}
