// Advice for a syntax error that comes from the habits of Rust, Go or Python.

#include "Parser.h"

#include "llvm/ADT/StringExtras.h"

using namespace lamfork;
using namespace lamfork::syntax;

namespace {
struct Habit {
  /// Tokens, apart by spaces. `^` precedes the one that the parser stopped at,
  /// `NAME` is any name, and `TYPE` one with a capital.
  StringRef tokens;
  StringRef advice;
  /// If there is a fix, it puts this for the first `replaced` of the tokens.
  StringRef replacement = {};
  unsigned replaced = 0;
};
} // namespace

/// The first that fits is taken.
static constexpr Habit habits[] = {
    {"^def NAME", "a function is declared with `fn`", "fn", 1},
    {"^func NAME", "a function is declared with `fn`", "fn", 1},
    {"^function NAME", "a function is declared with `fn`", "fn", 1},
    {"^class NAME", "a type with fields is a `struct`", "struct", 1},
    {"^pub fn", "there is no `pub`; a name that starts with `_` is private",
     "fn", 2},
    {"^pub", "there is no `pub`; a name that starts with `_` is private"},
    {"^impl", "there are no methods; write a `fn` that takes the value first"},
    {"^use NAME", R"(import a file by its path: `import "file.lfk";`)"},
    {"import ^NAME", R"(import a file by its path: `import "file.lfk";`)"},
    {"^package NAME",
     "a file has no header; its importer may name it with `as`"},
    {"fn NAME ^<", "generic parameters go in square brackets: `fn f[T](x: T)`"},
    {"( self ^", "there are no methods; give the parameter a name and a type"},
    {"mut ^NAME :", "a parameter that can be assigned is declared with `var`",
     "var", 1},
    {"for NAME ^: =", "count with a range: `for i in 0..n { ... }`"},
    {"for NAME ^=", "count with a range: `for i in 0..n { ... }`"},
    {"for NAME ^, NAME", "for the positions, write `for i in 0..len(xs)`; for "
                         "pairs, `for (a, b) in pairs`"},
    {"NAME ^: =", "declare a variable with `let x = ...;`, or with `var` to "
                  "assign it later"},
    {"elif ^", "write `else if`", "else if", 1},
    {"^elif", "write `else if`", "else if", 1},
    {"loop ^{", "an endless loop is `while true`", "while true", 1},
    {"^and", "write `&&`", "&&", 1},
    {"^or", "write `||`", "||", 1},
    {"not ^", "write `!`", "!", 1},
    {"go ^NAME", "run two functions at once with `both(f, g)`, or start a "
                 "thread in a choreography with `let w = l.fork();`"},
    {"lambda ^NAME", "a lambda is written `|x| x + 1`"},
    {"vec ^! [", "an array is written `[1, 2, 3]`"},
    {"NAME ^! (", R"x(there are no macros; print with `print("x = \(x)")`)x"},
    {"f ^STRING", R"x(any string can hold an expression: `"x = \(x)"`)x"},
    {"^&", "there are no references; pass the value, which is not copied "
           "unless it is changed"},
    {"++ ^;", "`++` joins arrays and strings; to count, write `+= 1`", " += 1",
     1},
    {"- - ^;", "to count down, write `-= 1`", " -= 1", 2},
    {"* ^*", "there is no `**`; call `pow(x, y)` on floats"},
    {".. ^=", "a range stops before its end; write `a..b + 1`"},
    {"^..",
     "a range stands only in a `for` or a slice; `range(a, b)` gives an array"},
    {": NAME ^. TYPE", "the items of an import follow `::`"},
    {"TYPE ^{ NAME :",
     "a struct is built with parentheses: `Point(x: 1, y: 2)`"},
    {"if ^let", "there is no `if let`; use `match`, or `?` to return early"},
    {"NAME ^in NAME", "to search an array, call `contains(xs, x)`"},
    {"^: NEWLINE", "a block goes in braces, not after a colon"},
    {") ^: TYPE", "the type of the result follows `->`", ") ->", 2},
    {") ^TYPE {", "the type of the result follows `->`", ") ->", 1},
};

static bool matches(StringRef word, const Token &token) {
  word.consume_front("^");
  bool isName = token.kind == Tok::Name;
  if (word == "NAME")
    return isName;
  if (word == "TYPE")
    return isName && llvm::isUpper(token.text.front());
  if (word == "NEWLINE")
    return token.startsLine;
  if (token.kind >= Tok::String && token.kind <= Tok::StringTail)
    return word == "STRING";
  return word.empty() || word == token.text;
}

void Parser::adviseOnForeignSyntax(Diagnostic &error) const {
  if (isStuck)
    return;
  for (const Habit &habit : habits) {
    size_t before = habit.tokens.split('^').first.count(' ');
    size_t length = habit.tokens.count(' ') + 1;
    if (position < before || position - before + length > tokens.size())
      continue;
    ArrayRef<Token> found = ArrayRef(tokens).slice(position - before, length);
    if (!llvm::equal(llvm::split(habit.tokens, ' '), found, matches))
      continue;
    if (habit.replaced == 0)
      error.hint(habit.advice);
    else
      error.fix(habit.advice,
                found.front().range.to(found[habit.replaced - 1].range),
                habit.replacement);
    return;
  }
}

/// Reports `operand as T`.
void Parser::rejectCast(const Expr *operand) {
  const Token &keyword = peek();
  const Token &type = peek(1);
  // A name's text lies in the source, and so leads to the operand's.
  StringRef text(keyword.text.data() -
                     (keyword.range.begin - operand->range.begin),
                 operand->range.end - operand->range.begin);
  bool isGrouped = text.starts_with("(") && isa<BinaryExpr>(operand);
  failExpected("an operator")
      .fix("a conversion is written as a call of the type",
           operand->range.to(type.range),
           type.text + (isGrouped ? text.str() : "(" + text.str() + ")"));
}
