// The tables of Diagnostics.def.

#include "lamfork/Basic/Diagnostic.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;

namespace {
struct DiagnosticInfo {
  const char *code;
  const char *format;
  bool isWarning;
};
} // namespace

static constexpr DiagnosticInfo infos[] = {
#define DIAGNOSTIC(name, code, message) {code, message, false},
#define WARNING(name, code, message) {code, message, true},
#include "lamfork/Basic/Diagnostics.def"
};

StringRef lamfork::getErrorCode(Diag id) {
  return infos[static_cast<size_t>(id)].code;
}

const char *lamfork::getMessageFormat(Diag id) {
  return infos[static_cast<size_t>(id)].format;
}

bool lamfork::isWarning(Diag id) {
  return infos[static_cast<size_t>(id)].isWarning;
}

Diagnostic &Diagnostics::add(Diag id, SourceRange range, std::string message) {
  // A file of junk can have an error for each byte.
  constexpr size_t maxKept = 10'000;
  size_t &seen = isWarning(id) ? warningCount : count;
  Diagnostic &error = ++seen <= maxKept ? list.emplace_back() : overflow;
  return error = {id, range, std::move(message), {}, {}};
}

std::vector<const Diagnostic *> Diagnostics::getSorted() const {
  std::vector<const Diagnostic *> sorted;
  sorted.reserve(list.size());
  for (const Diagnostic &diagnostic : list)
    sorted.push_back(&diagnostic);
  llvm::sort(sorted, [](const Diagnostic *a, const Diagnostic *b) {
    return std::tie(a->range.begin, a->range.end, a->message) <
           std::tie(b->range.begin, b->range.end, b->message);
  });
  return sorted;
}
