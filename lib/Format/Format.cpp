// Formats a file, and makes sure that nothing but its layout has changed.

#include "lamfork/Format/Format.h"

#include "Layout.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::format;

static bool haveSameContents(const Piece &a, const Piece &b) {
  return a.text == b.text && a.startsStatement == b.startsStatement &&
         llvm::equal(a.gap.comments, b.gap.comments,
                     [](const Comment &first, const Comment &second) {
                       return first.text == second.text;
                     });
}

std::optional<std::string> format::formatFile(const SourceFile &file,
                                              Diagnostics &diagnostics) {
  std::optional<std::vector<Piece>> pieces = cutIntoPieces(file, diagnostics);
  if (!pieces)
    return std::nullopt;
  std::string text = layOut(*pieces);

  // The result replaces the user's source, so this is more than an assertion.
  SourceManager sources;
  Diagnostics ignored;
  std::optional<std::vector<Piece>> after =
      cutIntoPieces(sources.addFile(file.getPath(), text), ignored);
  if (!after || !llvm::equal(*pieces, *after, haveSameContents))
    llvm::reportFatalInternalError("formatting would change the meaning of `" +
                                   file.getPath() + "`");
  return text;
}
