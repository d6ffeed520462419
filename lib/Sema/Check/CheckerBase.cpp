// What all parts of the checker share: errors, names, variables and nodes.

#include "Check/CheckerBase.h"

#include "lamfork/Basic/Limits.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

CheckerBase::CheckerBase(const syntax::Module &module, Program &program,
                         const SourceManager &sources, Diagnostics &diagnostics,
                         SourceIndex *index)
    : module(module), program(program), types(program.types), sources(sources),
      diagnostics(diagnostics), index(index), unifier(types),
      intType(types.getSimple(Type::Kind::Int)),
      boolType(types.getSimple(Type::Kind::Bool)),
      stringType(types.getSimple(Type::Kind::String)),
      unitType(types.getUnit()), errorType(types.getSimple(Type::Kind::Error)) {
}

CheckerBase::ItemGuard::ItemGuard(CheckerBase &checker,
                                  const syntax::Item *syntax, const Decl *decl)
    : checker(checker),
      outer(std::exchange(checker.item, std::make_unique<ItemState>())) {
  checker.item->syntax = syntax;
  checker.item->decl = decl;
}

CheckerBase::ItemGuard::~ItemGuard() {
  Unifier &unifier = checker.unifier;
  for (const Type **slot : checker.item->unsettled) {
    const UnknownType *unknown = unifier.settle(*slot, 0);
    if (unknown && !checker.item->hasErrors)
      checker.report(Diag::CannotInfer, unknown->origin)
          .hint("bind it first with `let` and a type");
    *slot = unifier.resolve(*slot);
  }
  if (SourceRange place = unifier.takeOverflow(); place.isValid())
    checker.report(Diag::TypeTooLarge, place, limits::typeSize);
  checker.item = std::move(outer);
}

CheckerBase::ScopeGuard::ScopeGuard(CheckerBase &checker)
    : locals(checker.item->locals), values(locals.values.size()),
      types(locals.types.size()) {}

CheckerBase::ScopeGuard::~ScopeGuard() {
  if (isKept)
    return;
  locals.values.truncate(values);
  locals.types.truncate(types);
}

//===----------------------------------------------------------------------===//
// Errors
//===----------------------------------------------------------------------===//

Diagnostics &CheckerBase::getSink(Diag id) {
  ++errorCount;
  if (item)
    item->hasErrors = true;
  bool mayBeLost = id == Diag::UnknownName || id == Diag::NoMain;
  bool isCascade =
      (item && item->syntax->isBroken) || (mayBeLost && module.isIncomplete);
  return isCascade ? discarded : diagnostics;
}

std::string CheckerBase::show(const Type *type) {
  constexpr size_t longest = 200;
  std::string text = toString(unifier.resolve(type));
  return text.size() <= longest ? text : text.substr(0, longest) + "...";
}

Diagnostic &CheckerBase::reportMismatch(SourceRange range, const Type *expected,
                                        const Type *found) {
  expected = unifier.resolve(expected);
  found = unifier.resolve(found);
  Diagnostic &error =
      report(Diag::TypeMismatch, range, show(expected), show(found));
  const Type *wanted = stripHolders(expected);
  const Type *given = stripHolders(found);
  if (show(expected) == show(found))
    error.hint("two different declarations have the same name");
  else if (wanted->is(Type::Kind::Float) && given == intType)
    error.hint("`Int` and `Float` never mix; convert with `toFloat`");
  else if (wanted == intType && given->is(Type::Kind::Float))
    error.hint("`Int` and `Float` never mix; convert with `toInt`");
  else if (isa<FunctionType>(wanted) && isa<FunctionType>(given) &&
           cast<FunctionType>(given)->isIo && !cast<FunctionType>(wanted)->isIo)
    error.hint("a function that calls an `io fn` is not pure");
  else if (isa<ChoreoType>(wanted) && isa<ChoreoType>(given) &&
           toString(cast<ChoreoType>(wanted)->team) !=
               toString(cast<ChoreoType>(given)->team))
    error.hint("the team is part of a choreography's type");
  else if (wanted->isUnit())
    error.hint("end the statement with `;` to drop its value");
  return error;
}

Diagnostic &CheckerBase::reportShape(SourceRange range, StringRef wanted,
                                     const Type *found) {
  bool isKnown = stripHolders(unifier.resolve(found)) == errorType;
  return (isKnown ? discarded : getSink(Diag::WrongShape))
      .report(Diag::WrongShape, range, wanted, show(found));
}

void CheckerBase::reportDuplicate(syntax::Name name, SourceRange first) {
  report(Diag::DuplicateName, name.range, name.text)
      .note(first, "it is first declared here");
}

Diagnostic &CheckerBase::reportMisuse(Diag id, syntax::Name name,
                                      const Symbol &symbol, StringRef wanted) {
  if (symbol.isBroken())
    return discarded.report(id, name.range, name.text, "", wanted);
  return report(id, name.range, name.text, symbol.describe(), wanted);
}

void CheckerBase::suggest(Diagnostic &error, syntax::Name name,
                          const SpellChecker &spelling) {
  if (StringRef best = spelling.getBest(); !best.empty())
    error.fix("did you mean `" + best + "`?", name.range, best);
}

//===----------------------------------------------------------------------===//
// Names
//===----------------------------------------------------------------------===//

/// Whether only the prelude may use this item of its own.
static bool isPrivate(StringRef name, const Symbol &symbol) {
  const auto *variant = symbol.get<const Variant>();
  return name.starts_with("_") ||
         (variant && llvm::any_of(variant->fields, [](const Field &field) {
            return field.name.starts_with("_");
          }));
}

std::optional<Symbol> CheckerBase::find(Namespace space, StringRef name) {
  if (std::optional<Symbol> symbol = item->locals[space].find(name))
    return symbol;
  if (item->syntax->isPrelude)
    return prelude[space].find(name);
  if (std::optional<Symbol> symbol = globals[space].find(name))
    return symbol;
  std::optional<Symbol> symbol = prelude[space].find(name);
  return symbol && !isPrivate(name, *symbol) ? symbol : std::nullopt;
}

Symbol CheckerBase::lookUp(Namespace space, syntax::Name name, StringRef what) {
  if (std::optional<Symbol> symbol = find(space, name.text)) {
    mention(name, *symbol);
    if (symbol->isBroken()) {
      item->hasErrors = true;
      ++errorCount;
    }
    return *symbol;
  }

  Diagnostic &error = report(Diag::UnknownName, name.range, what, name.text);
  Namespace other =
      space == Namespace::Values ? Namespace::Types : Namespace::Values;
  if (SourceRange ended = item->endedNames.lookup(name.text); ended.isValid()) {
    error.note(ended, "this `" + name.text + "` ended with its block");
  } else if (std::optional<Symbol> symbol = find(other, name.text)) {
    error.hint("`" + name.text + "` is " + symbol->describe());
  } else if (name.text == "Loc" || name.text == "LocSet") {
    error.hint("it needs a bound, as in `" + name.text + "{A, B}`");
  } else if (errorCount <= maxSuggestions) {
    SpellChecker spelling(name.text);
    for (Namespaces *table : {&item->locals, &globals, &prelude})
      for (const Scope::Entry &entry : (*table)[space].getEntries())
        if (find(space, entry.name) &&
            (what != "location" || entry.symbol.get<const Binder>()))
          spelling.consider(entry.name);
    suggest(error, name, spelling);
    if (what == "location" && error.hints.empty())
      error.hint("declare it with `locations " + name.text + ";`");
  }
  // The name's later uses in this block are the same mistake.
  item->locals[space].add(name.text, Symbol());
  return {};
}

void CheckerBase::mention(syntax::Name name, const Symbol &symbol) {
  if (index && name && !item->syntax->isPrelude)
    mentions.push_back({name, symbol});
}

void CheckerBase::declare(Namespace space, syntax::Name name, Symbol symbol,
                          const ScopeGuard *unique) {
  Scope &scope = item->locals[space];
  if (name.text == "_")
    return;
  if (unique)
    if (auto first = scope.find(name.text, unique->getFirst(space));
        first && first->range.isValid()) {
      reportDuplicate(name, first->range);
      symbol = Symbol();
    }
  scope.add(name.text, symbol);
  mention(name, symbol);
}

void CheckerBase::declare(const Binder *binder, const ScopeGuard *unique) {
  declare(binder->isType() ? Namespace::Types : Namespace::Values,
          {binder->name, binder->range}, {binder, binder->range}, unique);
}

void CheckerBase::declare(const Variable *variable, const ScopeGuard *unique) {
  declare(Namespace::Values, {variable->name, variable->range},
          {variable, variable->range}, unique);
}

Variable *CheckerBase::makeVariable(syntax::Name name, const Type *type) {
  auto *variable = make<Variable>(name.range, type);
  variable->name = name.text;
  variable->index = item->variableCount++;
  return variable;
}

void CheckerBase::capture(const Variable *variable) {
  for (Frame &frame : llvm::reverse(item->frames))
    if (variable->index >= frame.firstVariable ||
        !frame.captures.insert(variable))
      return;
}

const Variable *CheckerBase::resolveAssigned(syntax::Name name,
                                             SourceRange assignment) {
  Symbol symbol = lookUp(Namespace::Values, name, "variable");
  if (symbol.isBroken())
    return nullptr;
  const auto *variable = symbol.get<const Variable>();
  if (!variable) {
    report(Diag::Immutable, assignment, name.text,
           ("is " + symbol.describe()).str());
    return nullptr;
  }
  if (!variable->isMutable) {
    Diagnostic &error =
        report(Diag::Immutable, assignment, name.text, "is not a `var`")
            .note(variable->range, "it is declared here");
    if (SourceRange let = item->letKeywords.lookup(variable); let.isValid())
      error.fix("declare it with `var`", let, "var");
    else
      error.hint("copy it first: `var " + name.text + " = " + name.text + ";`");
    return nullptr;
  }

  const Frame &frame = item->frames.back();
  if (variable->index >= frame.firstVariable)
    return variable;
  bool isChoreographic =
      frame.kind != Frame::Kind::Choreo && !variable->type->isLocal;
  report(Diag::Immutable, assignment, name.text,
         isChoreographic ? "belongs to the choreography"
                         : "is captured by this closure")
      .note(variable->range, "it is declared here")
      .hint(isChoreographic
                ? "assign the computation's result: `" + name.text.str() +
                      " = " + toString(types.getOwners(variable->type)) +
                      ".(...);`"
                : "a closure has a copy; return the new value instead");
  return nullptr;
}

CheckerBase::Frame &CheckerBase::pushFrame(Frame::Kind kind) {
  Frame &frame = item->frames.emplace_back();
  frame.kind = kind;
  frame.firstVariable = item->variableCount;
  return frame;
}

//===----------------------------------------------------------------------===//
// Types in the tree
//===----------------------------------------------------------------------===//

const Type *CheckerBase::limitSize(const Type *type, SourceRange range) {
  if (type->size <= limits::typeSize)
    return type;
  if (!type->hasError)
    report(Diag::TypeTooLarge, range, limits::typeSize);
  return errorType;
}

void CheckerBase::setType(const Type *&slot, const Type *type,
                          SourceRange range) {
  slot = limitSize(unifier.resolve(type), range);
  if (slot->hasUnknown)
    item->unsettled.push_back(&slot);
}

const Use &CheckerBase::recordUse(const Decl *used, SourceRange range,
                                  ArrayRef<const Binder *> generics,
                                  ArrayRef<GenericArg> args) {
  llvm::MutableArrayRef<GenericArg> kept = program.arena.copy(args);
  for (GenericArg &arg : kept)
    if (arg.type)
      setType(arg.type, arg.type, range);
  uses.push_back({item->decl, used, range, generics, kept});
  return uses.back();
}

const Type *CheckerBase::fixType(const Type *type, unsigned firstUnknown,
                                 size_t errorsBefore, syntax::Name name,
                                 SourceRange range) {
  type = unifier.resolve(type);
  if (!type->hasUnknown)
    return type;
  std::string known = show(type);
  if (unifier.settle(type, firstUnknown) && errorCount == errorsBefore) {
    Diagnostic &error = report(Diag::CannotInfer, range);
    error.note({}, "only `" + known +
                       "` is known, and a type is fixed where "
                       "its variable is declared");
    error.hint("write the whole type" +
               (name ? ": `" + name.text.str() + ": " + known + "`" : ""));
  }
  return unifier.resolve(type);
}

const Type *CheckerBase::requireKnown(const Type *type, SourceRange range) {
  type = unifier.resolve(type);
  if (!isa<UnknownType>(type))
    return type;
  if (unifier.settle(type, 0) && !item->hasErrors)
    report(Diag::CannotInfer, range)
        .hint("bind it first with `let` and a type");
  return unifier.resolve(type);
}

SmallVector<Expectation> CheckerBase::expectElements(Expectation expected,
                                                     size_t size) {
  const auto *tuple = getExpected<TupleType>(expected);
  SmallVector<Expectation> elements(size);
  for (size_t i = 0; i < size; ++i) {
    if (tuple && tuple->elements.size() == size)
      elements[i] = expected.with(tuple->elements[i]);
    else if (expected.type == errorType)
      elements[i] = expected;
  }
  return elements;
}

void CheckerBase::joinInto(const Type *&joined, const Type *type,
                           SourceRange range) {
  const Type *both = joined ? unifier.join(joined, type) : type;
  if (!both)
    report(Diag::AlternativesDiffer, range, show(type), show(joined));
  joined = both ? both : errorType;
}

std::string CheckerBase::nameCallee(SourceRange callee) {
  constexpr size_t longest = 40;
  StringRef text = sources.getText(callee);
  if (text.size() > longest || text.contains('\n'))
    return "the callee";
  return "`" + text.str() + "`";
}

const Binder *CheckerBase::getOnlyLocation(LocationSet set) {
  // Every other name is a `let` name inside it, so it is the oldest.
  if (set.getNames().empty())
    return nullptr;
  const Binder *first = set.getNames().front();
  return first->isLocation() && isInside(set, types.getSet(first)) ? first
                                                                   : nullptr;
}
