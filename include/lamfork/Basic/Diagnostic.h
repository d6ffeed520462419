// Compile errors as plain data, and the list that collects them.

#ifndef LAMFORK_BASIC_DIAGNOSTIC_H
#define LAMFORK_BASIC_DIAGNOSTIC_H

#include "lamfork/Basic/SourceManager.h"
#include "llvm/ADT/Twine.h"
#include "llvm/Support/FormatVariadic.h"

#include <deque>
#include <string>
#include <vector>

namespace lamfork {

enum class Diag {
#define DIAGNOSTIC(name, code, message) name,
#include "lamfork/Basic/Diagnostics.def"
};

/// The error code of the language reference, such as "not-here".
StringRef getErrorCode(Diag id);
const char *getMessageFormat(Diag id);
bool isWarning(Diag id);

struct Diagnostic {
  /// Another place that has a part in the error.
  struct Note {
    SourceRange range;
    std::string message;
  };
  /// Advice. With a valid range it is a fix: an editor can apply it by putting
  /// `replacement` there.
  struct Hint {
    std::string message;
    SourceRange range;
    std::string replacement;
  };

  Diag id;
  /// Invalid if the error has no place, as when the main file cannot be read.
  SourceRange range;
  std::string message;
  std::vector<Note> notes;
  std::vector<Hint> hints;

  bool isWarning() const { return lamfork::isWarning(id); }

  /// A note with an invalid range is shown without a place.
  Diagnostic &note(SourceRange where, const llvm::Twine &text) {
    notes.push_back({where, text.str()});
    return *this;
  }
  Diagnostic &hint(const llvm::Twine &text) { return fix(text, {}, ""); }
  Diagnostic &fix(const llvm::Twine &text, SourceRange where,
                  const llvm::Twine &replacement) {
    hints.push_back({text.str(), where, replacement.str()});
    return *this;
  }
};

class Diagnostics {
public:
  /// Adds an error whose message is its format applied to `args`.
  template <typename... Args>
  Diagnostic &report(Diag id, SourceRange range, Args &&...args) {
    std::string message =
        llvm::formatv(getMessageFormat(id), std::forward<Args>(args)...);
    return add(id, range, std::move(message));
  }

  /// These two count errors only.
  bool empty() const { return count == 0; }
  size_t size() const { return count; }
  size_t getWarningCount() const { return warningCount; }
  /// The errors and warnings in the order of their places. Of a flood, only the
  /// first are kept.
  std::vector<const Diagnostic *> getSorted() const;

private:
  Diagnostic &add(Diag id, SourceRange range, std::string message);

  std::deque<Diagnostic> list;
  /// Takes each error that is not kept.
  Diagnostic overflow{};
  size_t count = 0;
  size_t warningCount = 0;
};

/// Prints the errors with their source lines, in colour if `os` is a terminal
/// and NO_COLOR is not set.
void printDiagnostics(llvm::raw_ostream &os, const Diagnostics &diagnostics,
                      const SourceManager &sources);

} // namespace lamfork

#endif // LAMFORK_BASIC_DIAGNOSTIC_H
