// A recursive-descent parser.
//
// After an error it is *stuck*: it sees only the end of the input, so every
// rule returns at once, with placeholders for what is missing. The nearest
// statement or item then skips to a safe token and carries on.

#ifndef LAMFORK_LIB_SYNTAX_PARSER_H
#define LAMFORK_LIB_SYNTAX_PARSER_H

#include "lamfork/Syntax/Lexer.h"
#include "lamfork/Syntax/Tree.h"

namespace lamfork::syntax {

class Parser {
public:
  Parser(std::vector<Token> tokens, bool isPrelude, Module &module,
         Diagnostics &diagnostics)
      : tokens(std::move(tokens)), isPrelude(isPrelude), module(module),
        arena(module.arena), diagnostics(diagnostics) {}

  /// The items, imports too, of the file at position `file` of the module.
  std::vector<const Item *> parseFile(unsigned file = 0);
  ArrayRef<Token> getTokens() const { return tokens; }

private:
  enum class Layer : uint8_t { Local, Choreo };

  /// Counts one level of recursion against the limits.
  class Nesting {
  public:
    explicit Nesting(Parser &parser);
    ~Nesting();

  private:
    Parser &parser;
    unsigned outerHeight;
  };

  // Parser.cpp: tokens and errors.
  const Token &peek(size_t ahead = 0) const;
  bool at(Tok kind, size_t ahead = 0) const { return peek(ahead).kind == kind; }
  bool atWord(StringRef word) const;
  const Token &take();
  bool accept(Tok kind);
  bool expect(Tok kind);
  void expectSemicolon();
  Name expectName(StringRef what = "a name");
  /// A name that may have a prefix, as in `geo::area`.
  Name expectItemName(StringRef what = "a name");
  SourceRange since(SourceRange first) const;
  /// Reports an error unless the parser is stuck, and leaves it stuck.
  template <typename... Args>
  Diagnostic &fail(Diag id, SourceRange range, Args &&...args) {
    Diagnostic &error = complain(id, range, std::forward<Args>(args)...);
    getStuck();
    return error;
  }
  /// Reports an error that the parser can read past.
  template <typename... Args>
  Diagnostic &complain(Diag id, SourceRange range, Args &&...args) {
    hasFailed = true;
    bool isKnown = isStuck || position < nextSoundLine || at(Tok::Error) ||
                   (at(Tok::Error, 1) && !peek(1).startsLine);
    return (isKnown ? discarded : diagnostics)
        .report(id, range, std::forward<Args>(args)...);
  }
  void getStuck();
  Diagnostic &failExpected(const llvm::Twine &what);
  /// Counts one more link of a chain that a loop builds.
  void addLink();
  bool atExport() const;
  bool atItem() const;
  bool atStatement() const;
  void skipStatement(size_t start);
  void skipItem(size_t start);

  /// Parses `element, ...` and then `close`.
  template <typename Parse>
  auto parseList(Tok close, Parse parseElement) {
    SmallVector<decltype(parseElement()), 4> elements;
    while (!at(close) && !at(Tok::End)) {
      elements.push_back(parseElement());
      if (!accept(Tok::Comma) && !at(close))
        failExpected("`,` or `" + getSpelling(close) + "`");
    }
    expect(close);
    return arena.copy(elements);
  }

  /// A node that starts at the next token. `finish` sets where it ends.
  template <typename Node>
  Node *start() {
    return startAt<Node>(peek().range);
  }
  template <typename Node>
  Node *startAt(SourceRange first) {
    Node *node = arena.make<Node>();
    node->range = first;
    return node;
  }
  template <typename Node>
  Node *finish(Node *node) {
    node->range = since(node->range);
    return node;
  }
  /// Parses `(x, ...)`: a tuple of kind `Tuple`, or a single `x` in
  /// parentheses.
  template <typename Tuple, typename Parse>
  auto parseParenthesized(Parse parseElement) -> decltype(parseElement()) {
    auto *tuple = start<Tuple>();
    take();
    decltype(parseElement()) last = nullptr;
    tuple->elements = parseList(Tok::RightParen, [&] {
      last = parseElement();
      return static_cast<typename decltype(tuple->elements)::value_type>(last);
    });
    finish(tuple);
    if (tuple->elements.size() != 1)
      return tuple;
    last->range = tuple->range;
    return last;
  }

  // ForeignSyntax.cpp: advice on what other languages write.
  void adviseOnForeignSyntax(Diagnostic &error) const;
  void rejectCast(const Expr *operand);

  // ParseItem.cpp
  void parseItem(SmallVectorImpl<Item *> &items);
  Item *parseImport();
  void parseLocations(SmallVectorImpl<Item *> &items);
  Item *parseConst();
  Item *parseAlias();
  Item *parseData();
  Item *parseFunction();
  Item *parseChoreoItem();

  // ParseType.cpp
  Set parseSet();
  bool atEachSet() const;
  Type *parseType();
  Type *parseTypeAtom();
  const Type *parseAnnotation();
  ArrayRef<const Type *> parseGenericArgs();
  ArrayRef<Generic> parseGenerics();
  Param parseParam(bool isNamed);
  void parseParamsAndResult(Signature &signature, bool areNamed);
  Signature parseChoreoSignature(bool areNamed);

  // ParseStatement.cpp
  Expr *parseExpr(Layer layer);
  Expr *parseBlock(Layer layer);
  bool atBlockLike(Layer layer) const;
  Expr *parseBlockLike(Layer layer);
  Expr *parseStatement(Layer layer, bool &isResult);
  Expr *parseLet(Layer layer);
  bool atPartAssignment() const;
  Expr *parseAssignment(Layer layer, Expr *place, bool startsWithName);
  Expr *parseIf(Layer layer);
  Expr *parseMatch(Layer layer);
  Expr *parseWhile(Layer layer);
  Expr *parseFor(Layer layer);
  Expr *parseLoopBody(Layer layer, bool *hasBreak = nullptr);
  void parseNotify(Layer layer, BranchHead &head);

  // ParsePattern.cpp
  Pattern *parsePattern(bool isRefutable);

  // ParsePrimary.cpp
  /// Null if the next token starts no literal.
  Expr *parseLiteral();
  Expr *parseInterpolation();
  Expr *parseCommonPrimary(Layer layer);
  Expr *parseCall(Layer layer, Expr *callee);

  // ParseLocal.cpp
  Expr *parseBinary(unsigned minPrecedence);
  Expr *parseUnary();
  Expr *parseLambda();
  Expr *parseJump();
  Expr *parsePostfix();
  Expr *parseIndex(Expr *base);
  Expr *parseMembers(Expr *base);
  Expr *parseTry(Expr *operand);

  // ParseChoreo.cpp
  Expr *parseSends();
  Expr *parseChoreoPostfix();
  Expr *parseChoreoPrimary();
  Expr *parseCompute();
  Expr *parseClosure(bool isNamed);
  /// Null if the next statement is not one that only choreographies have.
  Expr *parseChoreoStatement();
  Expr *parseFork();
  Expr *parseLetName();
  Expr *parseSelect();
  Name parseFrom();
  bool atBracedComputation(size_t ahead = 0) const;
  bool atComputation(size_t ahead = 0) const;

  std::vector<Token> tokens;
  size_t position = 0;
  bool isPrelude;
  Module &module;
  Arena &arena;
  Diagnostics &diagnostics;
  /// Takes the errors that only follow from an earlier one.
  Diagnostics discarded;

  bool isStuck = false;
  /// The first token after the line of the last error.
  size_t nextSoundLine = 0;
  /// Whether the rest of the item is given up, so that no statement recovers.
  bool isAbandoned = false;
  /// Whether the current item has an error.
  bool hasFailed = false;

  unsigned depth = 0;
  /// An upper bound on the height of the tree under construction.
  unsigned height = 0;
  /// Whether a parameter may be a `var`.
  bool canDeclareVar = false;
  bool canReturn = false;
  bool canBreak = false;
  /// Whether a body comes straight after the type that is being parsed.
  bool isBeforeBody = false;
  /// Whether the nearest loop has had a `break`.
  bool hasBroken = false;
};

} // namespace lamfork::syntax

#endif // LAMFORK_LIB_SYNTAX_PARSER_H
