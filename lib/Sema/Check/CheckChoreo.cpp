// Checks choreographic values, local computations and variables.

#include "Check/ChoreoChecker.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::sema;
using SyntaxKind = syntax::Expr::Kind;

const ChoreoExpr *ChoreoChecker::checkChoreo(const syntax::Expr *expr,
                                             Expectation expected) {
  llvm::SaveAndRestore deeper(depth, depth + 1);
  const ChoreoExpr *result = inferChoreo(expr, expected);
  return expected.isRequired ? narrow(result, expected.type) : result;
}

const ChoreoExpr *ChoreoChecker::makeChoreoError(SourceRange range) {
  item->hasErrors = true;
  ++errorCount;
  return make<NodeOf<ChoreoExpr, ChoreoExpr::Kind::Error>>(range, errorType);
}

const ChoreoExpr *ChoreoChecker::inferChoreo(const syntax::Expr *expr,
                                             Expectation expected) {
  switch (expr->kind) {
  case SyntaxKind::Int:
  case SyntaxKind::Float:
  case SyntaxKind::Bool:
  case SyntaxKind::String:
    return makeLiteral(checkLiteral(expr));
  case SyntaxKind::Unary:
    return checkNegativeLiteral(cast<syntax::UnaryExpr>(expr));
  case SyntaxKind::Interpolation:
    return checkCompute(expr->range, {{}, {}, /*isAll=*/true}, expr, {});
  case SyntaxKind::Compute: {
    const auto *compute = cast<syntax::ComputeExpr>(expr);
    return checkCompute(expr->range, compute->where, compute->body, expected);
  }
  case SyntaxKind::Name:
    return checkChoreoName(cast<syntax::NameExpr>(expr), expected);
  case SyntaxKind::Tuple:
    return checkChoreoTuple(cast<syntax::TupleExpr>(expr), expected);
  case SyntaxKind::Call:
  case SyntaxKind::Instantiate:
    return checkApplication(expr, expected);
  case SyntaxKind::Closure: {
    const auto *closure = cast<syntax::ClosureExpr>(expr);
    return closure->name ? checkNamedClosure(closure) : checkClosure(closure);
  }
  case SyntaxKind::Send:
    return checkSend(cast<syntax::SendExpr>(expr), expected);
  case SyntaxKind::Block:
    return checkChoreoBlock(cast<syntax::BlockExpr>(expr), expected);
  case SyntaxKind::If:
    return checkChoreoIf(cast<syntax::IfExpr>(expr), expected);
  case SyntaxKind::Match:
    return checkChoreoMatch(cast<syntax::MatchExpr>(expr), expected);
  case SyntaxKind::Let:
    return checkChoreoLet(cast<syntax::LetExpr>(expr));
  case SyntaxKind::Assign:
    return checkChoreoAssign(cast<syntax::AssignExpr>(expr));
  case SyntaxKind::Fork:
    return checkFork(cast<syntax::ForkExpr>(expr));
  case SyntaxKind::LetName:
    return checkLetName(cast<syntax::LetNameExpr>(expr));
  case SyntaxKind::Select:
    return checkSelect(cast<syntax::SelectExpr>(expr));
  case SyntaxKind::While:
    return checkChoreoWhile(cast<syntax::WhileExpr>(expr));
  case SyntaxKind::For:
    return checkChoreoFor(cast<syntax::ForExpr>(expr));
  default:
    return makeChoreoError(expr->range);
  }
}

//===----------------------------------------------------------------------===//
// Narrowing
//===----------------------------------------------------------------------===//

const ChoreoExpr *ChoreoChecker::makeNarrow(const ChoreoExpr *expr,
                                            const Type *type) {
  if (unifier.resolve(expr->type) == unifier.resolve(type))
    return expr;
  auto *result = make<NarrowChoreo>(expr->range, type);
  result->operand = expr;
  return result;
}

const ChoreoExpr *ChoreoChecker::narrow(const ChoreoExpr *expr,
                                        const Type *type) {
  if (!unifier.convert(expr->type, type)) {
    if (unifier.convertIgnoringHolders(expr->type, type))
      reportNotHeld(expr, type);
    else
      reportMismatch(expr->range, type, expr->type);
  }
  return makeNarrow(expr, type);
}

/// The holders of the first part of `from` that is not where `to` wants it,
/// and those that it wants.
static std::optional<std::pair<LocationSet, LocationSet>>
findMisplaced(const Type *from, const Type *to) {
  if (isa<LocatedType>(from) && isa<LocatedType>(to)) {
    std::pair sets{cast<LocatedType>(from)->holders,
                   cast<LocatedType>(to)->holders};
    if (!isInside(sets.second, sets.first))
      return sets;
  } else if (isa<TupleType>(from) && isa<TupleType>(to)) {
    for (auto [a, b] : llvm::zip(cast<TupleType>(from)->elements,
                                 cast<TupleType>(to)->elements))
      if (auto sets = findMisplaced(a, b))
        return sets;
  }
  return std::nullopt;
}

void ChoreoChecker::reportNotHeld(const ChoreoExpr *expr, const Type *type) {
  const Type *found = unifier.resolve(expr->type);
  auto [holders, wanted] = *findMisplaced(found, unifier.resolve(type));
  bool isWhole = isa<LocatedType>(found);
  Diagnostic &error = report(Diag::NotHereExpected, expr->range,
                             isWhole ? "this value" : "a part of this value",
                             showHolders(holders), toString(wanted));
  if (!isWhole)
    error.note({},
               "expected `" + show(type) + "`, found `" + show(found) + "`");
  if (item->assignedLiteral.isValid() && wanted.isAll())
    explainBareLiteral(error, item->assignedLiteral, holders);
  else if (std::string send = suggestSend(holders, wanted); !send.empty())
    error.fix("send it with `" + send.substr(1) + "`",
              isWhole ? expr->range.after() : SourceRange(), send);
}

std::pair<const ChoreoExpr *, const LocatedType *>
ChoreoChecker::checkLocated(const syntax::Expr *expr, const Type *hint) {
  // With no holders, the hint says nothing about where the value is.
  const ChoreoExpr *result = checkChoreo(
      expr, Expectation::hint(hint ? types.getLocated(hint, {}) : nullptr));
  const auto *type = dyn_cast<LocatedType>(unifier.resolve(result->type));
  if (!type)
    reportShape(expr->range, "a value of a type `T@S`", result->type);
  return {result, type};
}

//===----------------------------------------------------------------------===//
// Values
//===----------------------------------------------------------------------===//

const ChoreoExpr *ChoreoChecker::makeLiteral(const Expr *value) {
  auto *literal = make<LiteralChoreo>(
      value->range, types.getLocated(value->type, LocationSet::all()));
  literal->value = value;
  return literal;
}

const ChoreoExpr *
ChoreoChecker::checkNegativeLiteral(const syntax::UnaryExpr *expr) {
  const Expr *operand = checkLiteral(expr->operand);
  if (const auto *integer = dyn_cast<IntExpr>(operand)) {
    auto *negated = make<IntExpr>(expr->range, operand->type);
    negated->value = -static_cast<uint64_t>(integer->value);
    return makeLiteral(negated);
  }
  if (const auto *real = dyn_cast<FloatExpr>(operand)) {
    auto *negated = make<FloatExpr>(expr->range, operand->type);
    negated->value = -real->value;
    return makeLiteral(negated);
  }
  reportShape(operand->range, "an `Int` or a `Float`", operand->type);
  return makeChoreoError(expr->range);
}

const ChoreoExpr *ChoreoChecker::checkChoreoName(const syntax::NameExpr *expr,
                                                 Expectation expected) {
  Symbol symbol = lookUp(Namespace::Values, expr->name, "name");
  if (const auto *variable = symbol.get<const Variable>()) {
    capture(variable);
    auto *result = make<VariableChoreo>(expr->range, variable->type);
    result->variable = variable;
    return result;
  }
  if (auto *constant = symbol.get<Constant>())
    return makeLiteral(useConstant(*constant, expr->range));
  if (const auto *decl = symbol.get<const ChoreoDecl>())
    return checkItemValue(decl, expr->range);
  const auto *variant = symbol.get<const Variant>();
  if (variant && variant->parent->kind == TypeDecl::Kind::ChoreoEnum)
    return constructChoreo({expr->range, expr, {}, std::nullopt, expected},
                           variant);

  Diagnostic &error =
      reportMisuse(Diag::WrongUse, expr->name, symbol, "a choreographic value");
  const auto *located = getExpected<LocatedType>(expected);
  LocationSet example = located ? located->holders : LocationSet();
  if (example.getNames().empty())
    example =
        types.getSet(ArrayRef(item->presence.getNamedPresent(program.locations))
                         .take_front());
  if (!example.isEmpty())
    error.fix("say where to evaluate it", expr->name.range.before(),
              toString(example) + ".");
  return makeChoreoError(expr->range);
}

const ChoreoExpr *ChoreoChecker::checkChoreoTuple(const syntax::TupleExpr *expr,
                                                  Expectation expected) {
  SmallVector<const ChoreoExpr *> elements;
  SmallVector<const Type *> elementTypes;
  for (auto [element, wanted] : llvm::zip_equal(
           expr->elements, expectElements(expected, expr->elements.size()))) {
    elements.push_back(checkChoreo(element, wanted));
    elementTypes.push_back(elements.back()->type);
  }
  auto *tuple = make<TupleChoreo>(expr->range, types.getTuple(elementTypes));
  tuple->elements = program.arena.copy(elements);
  return tuple;
}

const ChoreoExpr *ChoreoChecker::checkCompute(SourceRange range,
                                              const syntax::Set &where,
                                              const syntax::Expr *body,
                                              Expectation expected) {
  std::optional<LocationSet> set = resolveSet(where);
  bool isValid = set && takeStep(*set, range, "compute");

  Expectation local;
  if (const auto *located = getExpected<LocatedType>(expected))
    local = expected.with(located->local);
  else if (expected.type == errorType || expected.type == unitType)
    local = expected;

  Frame &frame = pushFrame(Frame::Kind::Compute);
  frame.where = set.value_or(LocationSet());
  frame.isAnywhere = !isValid;
  frame.mayDoIo = !set || getOnlyLocation(*set);
  llvm::SaveAndRestore inComputation(item->computation, &frame);
  const Expr *value = check(body, local);

  const Type *type = local.isRequired ? local.type : value->type;
  auto *compute = make<ComputeChoreo>(range, set ? types.getLocated(type, *set)
                                                 : errorType);
  compute->where = frame.where;
  compute->body = value;
  compute->doesIo = frame.doesIo;
  compute->captures = program.arena.copy(frame.captures.getArrayRef());
  compute->names = program.arena.copy(frame.names.getArrayRef());
  item->frames.pop_back();
  return compute;
}

//===----------------------------------------------------------------------===//
// Variables
//===----------------------------------------------------------------------===//

SourceRange ChoreoChecker::findBareLiteral(const ChoreoExpr *expr) {
  if (const auto *variable = dyn_cast<VariableChoreo>(expr))
    return bareLiterals.lookup(variable->variable);
  if (const auto *tuple = dyn_cast<TupleChoreo>(expr))
    for (const ChoreoExpr *element : tuple->elements)
      if (SourceRange range = findBareLiteral(element); range.isValid())
        return range;
  return isa<LiteralChoreo>(expr) ? expr->range : SourceRange();
}

void ChoreoChecker::explainBareLiteral(Diagnostic &error, SourceRange literal,
                                       LocationSet better) {
  error.note(literal, "a bare literal or constant is held by `all`");
  if (better.getNames().empty())
    return;
  std::string text = sources.getText(literal).str();
  if (text.front() == '-')
    text = "(" + text + ")";
  text = toString(better) + "." + text;
  error.fix("give it a location: `" + text + "`", literal, text);
}

const ChoreoExpr *ChoreoChecker::checkChoreoLet(const syntax::LetExpr *expr) {
  auto *let = make<LetChoreo>(expr->range, unitType);
  unsigned firstUnknown = unifier.getUnknownCount();
  size_t errorsBefore = errorCount;
  const Type *type =
      expr->type ? resolveType(expr->type, Layer::Choreo) : nullptr;
  let->value = checkChoreo(expr->value, {type, type != nullptr});
  if (!type)
    type = fixType(let->value->type, firstUnknown, errorsBefore,
                   expr->pattern->name, expr->value->range);
  let->pattern = checkLetPattern(expr, type);

  const auto *bind = dyn_cast<BindPattern>(let->pattern);
  if (bind && !expr->type)
    if (SourceRange literal = findBareLiteral(let->value); literal.isValid())
      bareLiterals[bind->variable] = literal;
  return let;
}

const ChoreoExpr *
ChoreoChecker::checkChoreoAssign(const syntax::AssignExpr *expr) {
  auto *assign = make<AssignChoreo>(expr->range, unitType);
  const Variable *variable =
      resolveAssigned(cast<syntax::NameExpr>(expr->place)->name, expr->range);
  llvm::SaveAndRestore literal(item->assignedLiteral,
                               bareLiterals.lookup(variable));
  assign->variable = variable;
  assign->value = checkChoreo(
      expr->value, Expectation::require(variable ? variable->type : errorType));
  if (variable)
    item->assigned.push_back(variable);
  return assign;
}
