// Recognises files that are not UTF-8 text, and names the cause.

#include "lamfork/Syntax/Lexer.h"

#include "llvm/Support/ConvertUTF.h"

using namespace lamfork;

/// "UTF-16" or "UTF-32", going by a byte-order mark or by the zero bytes of a
/// first character in ASCII; otherwise empty.
static StringRef guessWideEncoding(StringRef text) {
  std::string zeros;
  for (char byte : text.take_front(4))
    zeros += byte == '\0' ? '0' : 'x';
  if (zeros == "xx00" || zeros == "00xx" || zeros == "x000" || zeros == "000x")
    return "UTF-32";
  if (zeros == "x0x0" || zeros == "0x0x" ||
      llvm::hasUTF16ByteOrderMark({text.data(), text.size()}))
    return "UTF-16";
  return "";
}

bool syntax::checkEncoding(const SourceFile &file, Diagnostics &diagnostics) {
  StringRef text = file.getText();
  auto byteAt = [&](size_t offset) {
    SourceLoc loc = file.getRange().begin + offset;
    return SourceRange{loc, loc + 1};
  };

  if (StringRef encoding = guessWideEncoding(text); !encoding.empty()) {
    diagnostics.report(Diag::WideEncoding, byteAt(0), encoding)
        .hint("save it as UTF-8");
    return false;
  }
  if (size_t zero = text.find('\0'); zero != StringRef::npos) {
    diagnostics.report(Diag::ZeroByte, byteAt(zero));
    return false;
  }
  const llvm::UTF8 *cursor = text.bytes_begin();
  if (!llvm::isLegalUTF8String(&cursor, text.bytes_end())) {
    diagnostics
        .report(Diag::InvalidUtf8, byteAt(cursor - text.bytes_begin()),
                unsigned{*cursor})
        .hint("the file may be in Latin-1 or Windows-1252; save it as UTF-8");
    return false;
  }
  // The first `//` would otherwise hide the rest of such a file.
  if (text.contains('\r') && !text.contains('\n')) {
    diagnostics.report(Diag::CarriageReturns, byteAt(text.find('\r')))
        .hint("save the file with LF or CRLF line ends");
    return false;
  }
  return true;
}
