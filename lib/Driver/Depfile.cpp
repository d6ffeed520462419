// Writes and reads dependency files.

#include "Depfile.h"

#include "llvm/ADT/StringExtras.h"

using namespace lamfork;

/// Puts a backslash before each of the `special` characters.
static std::string escape(StringRef path, StringRef special) {
  std::string escaped;
  size_t backslashes = 0;
  for (char character : path) {
    // Backslashes count as escapes only before a special character.
    if (special.contains(character))
      escaped.append(backslashes + 1, '\\');
    else if (character == '$')
      escaped += '$';
    escaped += character;
    backslashes = character == '\\' ? backslashes + 1 : 0;
  }
  return escaped;
}

std::string lamfork::makeDepfile(StringRef target,
                                 ArrayRef<std::string> inputs) {
  constexpr StringRef special = " #:";
  std::string rule = escape(target, special) + ":";
  std::string emptyRules;
  for (const std::string &input : inputs) {
    rule += " \\\n  " + escape(input, special);
    // In a target, a `%` would make a pattern.
    emptyRules += "\n" + escape(input, special.str() + "%") + ":\n";
  }
  return rule + "\n" + emptyRules;
}

std::vector<std::string> lamfork::readLinkerDepfile(StringRef text) {
  std::vector<std::string> inputs;
  // After the first rule, each input has an empty one on a line of its own.
  for (StringRef line : llvm::split(text.split("\n\n").second, '\n')) {
    if (!line.consume_back(":"))
      continue;
    std::string &input = inputs.emplace_back();
    for (; !line.empty(); line = line.drop_front()) {
      if (line.starts_with("\\ ") || line.starts_with("\\#") ||
          line.starts_with("$$"))
        line = line.drop_front();
      input += line.front();
    }
  }
  return inputs;
}
