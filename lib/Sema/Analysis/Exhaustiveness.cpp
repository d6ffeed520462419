// Searches a matrix of patterns, column by column, for a value that no row
// matches. This is the usefulness algorithm of Luc Maranget.

#include "Analysis/Exhaustiveness.h"

#include "lamfork/Basic/Limits.h"
#include "lamfork/Sema/Walk.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::sema;

namespace {

/// A row is a list, so that the matrices of a search share their tails.
struct Cell {
  /// Null if it matches everything.
  const Pattern *pattern;
  const Cell *rest;
  /// Whether this cell and all after it match everything.
  bool matchesAll;
};
using Matrix = std::vector<const Cell *>;

/// One pattern for each column, the first column last.
using Witness = std::vector<std::string>;

/// A variant, a tuple, a truth value or a byte.
struct Constructor {
  std::string name;
  size_t arity;
  bool hasParentheses;
};

class Search {
public:
  const Cell *prepend(const Pattern *pattern, const Cell *rest);
  /// Values that no row matches, if there are any.
  std::optional<Witness> run(const Matrix &rows, size_t width);

  bool hasGivenUp = false;

private:
  std::optional<Witness> runWithout(const Matrix &wildcards, size_t width,
                                    std::string head);

  Arena arena;
  size_t steps = 0;
  size_t depth = 0;
};

} // namespace

static bool isByte(const Expr *literal) {
  return isa<IntExpr>(literal) && getBitWidth(literal->type->kind) == 8;
}

/// All constructors of the type of `pattern`; none for a wider integer or a
/// String.
static SmallVector<Constructor> getConstructors(const Pattern *pattern) {
  if (const auto *tuple = dyn_cast<TuplePattern>(pattern))
    return {{"", tuple->elements.size(), true}};
  SmallVector<Constructor> constructors;
  if (const auto *construct = dyn_cast<ConstructPattern>(pattern))
    for (const Variant *variant : construct->variant->parent->variants)
      constructors.push_back({variant->name.str(), variant->fields.size(),
                              !variant->fields.empty()});
  else if (isa<BoolExpr>(cast<LiteralPattern>(pattern)->value))
    constructors = {{"false", 0, false}, {"true", 0, false}};
  else if (const Expr *value = cast<LiteralPattern>(pattern)->value;
           isByte(value))
    for (unsigned bits = 0; bits <= UINT8_MAX; ++bits)
      constructors.push_back(
          {std::to_string(wrapInteger(value->type->kind, bits)), 0, false});
  return constructors;
}

static size_t getConstructorIndex(const Pattern *pattern) {
  if (const auto *construct = dyn_cast<ConstructPattern>(pattern))
    return construct->variant->index;
  if (const auto *literal = dyn_cast<LiteralPattern>(pattern))
    return isByte(literal->value)
               ? static_cast<uint8_t>(cast<IntExpr>(literal->value)->value)
               : cast<BoolExpr>(literal->value)->value;
  return 0;
}

/// Replaces the first columns of `witness` by `constructor` applied to them.
static void wrap(const Constructor &constructor, Witness &witness) {
  auto operands = llvm::reverse(ArrayRef(witness).take_back(constructor.arity));
  std::string text = constructor.name;
  if (constructor.hasParentheses)
    text += "(" + llvm::join(operands, ", ") + ")";
  witness.resize(witness.size() - constructor.arity);
  witness.push_back(std::move(text));
}

/// An Int or a String that is not among the literals of the first column.
static std::string pickOtherLiteral(const Matrix &rows) {
  llvm::StringSet<> taken;
  bool isString = false;
  for (const Cell *row : rows) {
    const Expr *value = cast<LiteralPattern>(row->pattern)->value;
    isString = isa<StringExpr>(value);
    taken.insert(isString ? '"' + cast<StringExpr>(value)->value.str() + '"'
                          : std::to_string(cast<IntExpr>(value)->value));
  }
  for (size_t n = 0;; ++n) {
    std::string text = std::to_string(n);
    if (isString)
      text = n == 0 ? "\"\"" : '"' + text + '"';
    if (!taken.contains(text))
      return text;
  }
}

const Cell *Search::prepend(const Pattern *pattern, const Cell *rest) {
  ++steps;
  if (pattern && isa<WildcardPattern, BindPattern>(pattern))
    pattern = nullptr;
  return arena.make<Cell>(
      Cell{pattern, rest, !pattern && (!rest || rest->matchesAll)});
}

/// Searches the values that start with `head`, which only wildcards match.
std::optional<Witness> Search::runWithout(const Matrix &wildcards, size_t width,
                                          std::string head) {
  std::optional<Witness> witness = run(wildcards, width - 1);
  if (witness)
    witness->push_back(std::move(head));
  return witness;
}

std::optional<Witness> Search::run(const Matrix &rows, size_t width) {
  llvm::SaveAndRestore deeper(depth, depth + 1);
  steps += rows.size();
  hasGivenUp |= steps > limits::matchSteps || depth > limits::chain;
  if (hasGivenUp || llvm::any_of(rows, [](const Cell *row) {
        return !row || row->matchesAll;
      }))
    return std::nullopt;
  if (rows.empty())
    return Witness(width, "_");

  Matrix tests;
  Matrix wildcards;
  for (const Cell *row : rows) {
    if (row->pattern)
      tests.push_back(row);
    else
      wildcards.push_back(row->rest);
  }
  if (tests.empty())
    return runWithout(wildcards, width, "_");
  SmallVector<Constructor> constructors = getConstructors(tests[0]->pattern);
  if (constructors.empty())
    return runWithout(wildcards, width, pickOtherLiteral(tests));

  steps += constructors.size();
  std::vector<Matrix> matrices(constructors.size());
  for (const Cell *row : tests) {
    const Cell *expanded = row->rest;
    for (const Pattern *operand : llvm::reverse(getSubpatterns(row->pattern)))
      expanded = prepend(operand, expanded);
    matrices[getConstructorIndex(row->pattern)].push_back(expanded);
  }
  for (auto [constructor, matrix] : llvm::zip_equal(constructors, matrices)) {
    if (!matrix.empty())
      continue;
    Witness head(constructor.arity, "_");
    wrap(constructor, head);
    return runWithout(wildcards, width, head.front());
  }

  for (auto [constructor, matrix] : llvm::zip_equal(constructors, matrices)) {
    for (const Cell *row : wildcards) {
      for (size_t i = 0; i < constructor.arity && !hasGivenUp; ++i)
        row = prepend(nullptr, row);
      hasGivenUp |= steps > limits::matchSteps;
      matrix.push_back(row);
    }
    if (auto witness = run(matrix, width - 1 + constructor.arity)) {
      wrap(constructor, *witness);
      return witness;
    }
    if (hasGivenUp)
      break;
  }
  return std::nullopt;
}

Coverage sema::checkCoverage(ArrayRef<const Pattern *> patterns,
                             const Type *type) {
  const auto *nominal = dyn_cast<NominalType>(stripHolders(type));
  if (nominal && nominal->decl->variants.empty())
    return {Coverage::Kind::Complete, ""};

  Search search;
  Matrix rows;
  for (const Pattern *pattern : patterns)
    rows.push_back(search.prepend(pattern, nullptr));
  if (std::optional<Witness> witness = search.run(rows, 1))
    return {Coverage::Kind::Incomplete, witness->front()};
  return {search.hasGivenUp ? Coverage::Kind::TooComplex
                            : Coverage::Kind::Complete,
          ""};
}
