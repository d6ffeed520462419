// Checks the local layer's values and operators.

#include "Check/LocalChecker.h"

#include "lamfork/Basic/Limits.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::sema;
using SyntaxKind = syntax::Expr::Kind;

const Expr *LocalChecker::check(const syntax::Expr *expr,
                                Expectation expected) {
  llvm::SaveAndRestore deeper(depth, depth + 1);
  const Expr *result = infer(expr, expected);
  if (expected.isRequired)
    coerce(result, expected.type);
  return result;
}

void LocalChecker::coerce(const Expr *expr, const Type *type) {
  if (!unifier.convert(expr->type, type))
    reportMismatch(expr->range, type, expr->type);
}

const Expr *LocalChecker::makeError(SourceRange range) {
  item->hasErrors = true;
  ++errorCount;
  return make<NodeOf<Expr, Expr::Kind::Error>>(range, errorType);
}

const Expr *LocalChecker::infer(const syntax::Expr *expr,
                                Expectation expected) {
  auto diverge = [&] { return unifier.makeUnknown(expr->range, true); };
  switch (expr->kind) {
  case SyntaxKind::Int:
  case SyntaxKind::Float:
  case SyntaxKind::Bool:
  case SyntaxKind::String:
  case SyntaxKind::Interpolation:
    return checkLiteral(expr);
  case SyntaxKind::Name:
    return checkName(cast<syntax::NameExpr>(expr), expected);
  case SyntaxKind::Tuple:
    return checkTuple(cast<syntax::TupleExpr>(expr), expected);
  case SyntaxKind::Array:
    return checkArray(cast<syntax::ArrayExpr>(expr), expected);
  case SyntaxKind::Field:
    return checkField(cast<syntax::FieldExpr>(expr));
  case SyntaxKind::Index:
    return checkIndex(cast<syntax::IndexExpr>(expr));
  case SyntaxKind::Unary:
    return checkUnary(cast<syntax::UnaryExpr>(expr));
  case SyntaxKind::Binary:
    return checkBinary(cast<syntax::BinaryExpr>(expr), expected);
  case SyntaxKind::Call:
    return checkCall(cast<syntax::CallExpr>(expr), expected);
  case SyntaxKind::Lambda:
    return checkLambda(cast<syntax::LambdaExpr>(expr), expected);
  case SyntaxKind::Block:
    return checkBlock(cast<syntax::BlockExpr>(expr), expected);
  case SyntaxKind::If:
    return checkIf(cast<syntax::IfExpr>(expr), expected);
  case SyntaxKind::Match:
    return checkMatch(cast<syntax::MatchExpr>(expr), expected);
  case SyntaxKind::Return:
    return checkReturn(cast<syntax::ReturnExpr>(expr));
  case SyntaxKind::Break:
    return make<BreakExpr>(expr->range, diverge());
  case SyntaxKind::Continue:
    return make<ContinueExpr>(expr->range, diverge());
  case SyntaxKind::Let:
    return checkLet(cast<syntax::LetExpr>(expr));
  case SyntaxKind::Assign:
    return checkAssign(cast<syntax::AssignExpr>(expr));
  case SyntaxKind::While:
    return checkWhile(cast<syntax::WhileExpr>(expr));
  case SyntaxKind::For:
    return checkFor(cast<syntax::ForExpr>(expr));
  default:
    return makeError(expr->range);
  }
}

const Expr *LocalChecker::checkLiteral(const syntax::Expr *expr) {
  auto withValue = [](auto *node, auto value) {
    node->value = value;
    return node;
  };
  SourceRange range = expr->range;
  if (const auto *literal = dyn_cast<syntax::IntExpr>(expr))
    return withValue(make<IntExpr>(range, intType), literal->value);
  if (const auto *literal = dyn_cast<syntax::FloatExpr>(expr))
    return withValue(make<FloatExpr>(range, types.getSimple(Type::Kind::Float)),
                     literal->value);
  if (const auto *literal = dyn_cast<syntax::BoolExpr>(expr))
    return withValue(make<BoolExpr>(range, boolType), literal->value);
  if (const auto *literal = dyn_cast<syntax::StringExpr>(expr))
    return withValue(make<StringExpr>(range, stringType),
                     program.arena.copy(literal->value));

  SmallVector<const Expr *> parts;
  for (const syntax::Expr *part : cast<syntax::InterpolationExpr>(expr)->parts)
    parts.push_back(check(part));
  auto *string = make<InterpolationExpr>(range, stringType);
  string->parts = program.arena.copy(parts);
  return string;
}

const Expr *LocalChecker::checkName(const syntax::NameExpr *expr,
                                    Expectation expected) {
  Symbol symbol = lookUp(Namespace::Values, expr->name, "name");
  SourceRange range = expr->range;
  if (const auto *variable = symbol.get<const Variable>())
    return checkVariable(variable, range);
  if (const auto *name = symbol.get<const Binder>())
    return checkLocationValue(name, range);
  if (auto *constant = symbol.get<Constant>())
    return useConstant(*constant, range);
  if (const auto *function = symbol.get<const FunctionDecl>())
    return checkFunctionValue(function, range, expected);
  if (const auto *builtin = symbol.get<const Builtin>())
    return checkBuiltinValue(builtin, range, expected);
  const auto *variant = symbol.get<const Variant>();
  if (variant && variant->parent->kind != TypeDecl::Kind::ChoreoEnum)
    return checkConstructorValue(variant, range, expected);
  reportMisuse(Diag::WrongUse, expr->name, symbol, "a local value")
      .hint("it can be used only in a choreography, outside `S.e`");
  return makeError(range);
}

const Expr *LocalChecker::checkVariable(const Variable *variable,
                                        SourceRange range) {
  const Type *type = variable->type;
  const Frame *compute = item->computation;
  if (compute && variable->index < compute->firstVariable) {
    const auto *located = dyn_cast<LocatedType>(type);
    if (!located) {
      if (type != errorType)
        report(Diag::NotALocatedVariable, range, variable->name, show(type))
            .hint(isa<TupleType>(type)
                      ? "take it apart first, as in `let (a, b) = " +
                            variable->name.str() + ";`"
                      : "a computation can use only variables of a type `T@S`");
      return makeError(range);
    }
    // A second use in one computation is the same mistake.
    if (!compute->isAnywhere && !compute->captures.contains(variable) &&
        !isInside(compute->where, located->holders))
      reportVariableNotHere(variable, range, compute->where);
    type = located->local;
  }
  capture(variable);
  auto *expr = make<VariableExpr>(range, type);
  expr->variable = variable;
  return expr;
}

const Expr *LocalChecker::checkLocationValue(const Binder *name,
                                             SourceRange range) {
  if (name->kind == Binder::Kind::AnySetParam) {
    report(Diag::AnySetAsValue, range, name->name)
        .note(name->range, "it may be `all`; a `locset` is always finite");
    return makeError(range);
  }
  if (name->kind != Binder::Kind::Declared) {
    const Frame *compute = item->computation;
    if (!compute->isAnywhere && !compute->names.contains(name))
      requireKnows(compute->where, name, range, "it uses as a value");
    for (Frame &frame : llvm::reverse(item->frames))
      if (!frame.names.insert(name) || &frame == compute)
        break;
  }
  Type::Kind kind = name->isLocation() ? Type::Kind::Loc : Type::Kind::LocSet;
  auto *expr = make<NameExpr>(range, types.getName(kind, types.getSet(name)));
  expr->name = name;
  return expr;
}

const Expr *LocalChecker::checkTuple(const syntax::TupleExpr *expr,
                                     Expectation expected) {
  SmallVector<const Expr *> elements;
  SmallVector<const Type *> elementTypes;
  for (auto [element, wanted] : llvm::zip_equal(
           expr->elements, expectElements(expected, expr->elements.size()))) {
    elements.push_back(check(element, wanted));
    elementTypes.push_back(wanted.isRequired ? wanted.type
                                             : elements.back()->type);
  }
  auto *tuple = make<TupleExpr>(expr->range, types.getTuple(elementTypes));
  tuple->elements = program.arena.copy(elements);
  return tuple;
}

const Expr *LocalChecker::checkArray(const syntax::ArrayExpr *expr,
                                     Expectation expected) {
  Expectation wanted;
  if (const auto *array = getExpected<ArrayType>(expected))
    wanted = expected.with(array->element);
  else if (expected.type == errorType)
    wanted = expected;

  const Type *joined = nullptr;
  SmallVector<const Expr *> elements;
  for (const syntax::Expr *element : expr->elements)
    elements.push_back(checkAlternative(element, wanted, joined));
  if (!joined)
    joined = wanted.type && !isa<UnknownType>(wanted.type)
                 ? wanted.type
                 : unifier.makeUnknown(expr->range);
  auto *array = make<ArrayExpr>(expr->range, types.getArray(joined));
  array->elements = program.arena.copy(elements);
  return array;
}

const Expr *LocalChecker::checkField(const syntax::FieldExpr *expr) {
  const Expr *base = check(expr->base);
  const Type *type = requireKnown(base->type, base->range);
  if (type == errorType)
    return makeError(expr->range);

  StringRef name = expr->field.text;
  const auto *nominal = dyn_cast<NominalType>(type);
  const TypeDecl *decl = nominal ? nominal->decl : nullptr;
  auto isVisible = [&](StringRef field) {
    return !decl->isPrelude || item->syntax->isPrelude ||
           !field.starts_with("_");
  };
  auto found = fieldIndices.find({decl, name});
  if (found == fieldIndices.end() || !isVisible(name)) {
    Diagnostic &error =
        report(Diag::UnknownField, expr->field.range, show(type), name);
    SpellChecker spelling(name);
    if (decl && decl->kind == TypeDecl::Kind::Struct &&
        errorCount <= maxSuggestions)
      for (const Field &field : decl->variants.front()->fields)
        if (isVisible(field.name))
          spelling.consider(field.name);
    suggest(error, expr->field, spelling);
    std::optional<Symbol> function = find(Namespace::Values, name);
    if (type->is(Type::Kind::Loc))
      error.hint("local code runs at one place; only a choreography can "
                 "compute at another");
    else if (error.hints.empty() && function &&
             (function->get<const FunctionDecl>() ||
              function->get<const Builtin>()))
      error.hint("there are no methods; call `" + name + "(...)`");
    return makeError(expr->range);
  }

  const Field *field = &decl->variants.front()->fields[found->second];
  mention(expr->field, {field, field->range});
  auto *result = make<FieldExpr>(expr->range,
                                 types.getFieldType(nominal, 0, found->second));
  result->base = base;
  result->index = found->second;
  return result;
}

const Expr *LocalChecker::checkIndex(const syntax::IndexExpr *expr) {
  const Expr *base = check(expr->base);
  const Type *type = requireKnown(base->type, base->range);
  const auto *array = dyn_cast<ArrayType>(type);
  if (!array && type != stringType) {
    // The index is not checked: in `f[Int]` it is a type.
    Diagnostic &error = reportShape(base->range, "an array or a string", type);
    const auto *nominal = dyn_cast<NominalType>(type);
    if (isa<FunctionType>(type))
      error.hint("the type arguments of a local function are always inferred");
    else if (isa<TupleType>(type))
      error.hint("take a tuple apart with a pattern: `let (a, b) = t;`");
    else if (nominal && nominal->decl == program.preludeTypes.lookup("Map"))
      error.hint("use `lookup(m, key)` and `insert(m, key, value)`");
    return makeError(expr->range);
  }
  auto *result = make<IndexExpr>(expr->range, array ? array->element : intType);
  result->base = base;
  result->index = check(expr->index, intType);
  return result;
}

const Expr *LocalChecker::checkUnary(const syntax::UnaryExpr *expr) {
  const Expr *operand = check(expr->operand);
  bool isNot = expr->op == UnaryOp::Not;
  const Type *type = unifier.resolve(operand->type);
  // An operand that never yields fits, and the result is then never seen.
  const auto *unknown = dyn_cast<UnknownType>(type);
  if (unknown && unknown->diverges)
    return operand;
  type = requireKnown(type, operand->range);
  if (type != intType &&
      !type->is(isNot ? Type::Kind::Bool : Type::Kind::Float)) {
    reportShape(operand->range,
                isNot ? "a `Bool` or an `Int`" : "an `Int` or a `Float`", type);
    return makeError(expr->range);
  }
  auto *result = make<UnaryExpr>(expr->range, type);
  result->op = expr->op;
  result->operand = operand;
  return result;
}

const Type *LocalChecker::checkOperands(BinaryOp op, SourceRange operatorRange,
                                        const Expr *left, const Expr *right) {
  bool takesFloats = op >= BinaryOp::Add && op <= BinaryOp::Divide;
  if (isa<UnknownType>(unifier.resolve(left->type))) {
    unifier.unify(left->type, takesFloats ? right->type : intType);
    const auto *unknown = dyn_cast<UnknownType>(unifier.resolve(left->type));
    if (unknown && unknown->diverges)
      unifier.unify(unknown, intType);
  }
  const Type *type = requireKnown(left->type, left->range);
  if (type == errorType)
    return type;
  if (type != intType && !(takesFloats && type->is(Type::Kind::Float))) {
    Diagnostic &error = report(Diag::BadOperand, operatorRange,
                               sources.getText(operatorRange), show(type));
    bool isOperator = operatorRange.end - operatorRange.begin == 1;
    if (op == BinaryOp::Add && (type == stringType || isa<ArrayType>(type)))
      error.fix("join strings and arrays with `++`",
                isOperator ? operatorRange : SourceRange(), "++");
    else if (type == boolType && op == BinaryOp::BitAnd)
      error.fix("use `&&` for truth values", operatorRange, "&&");
    else if (type == boolType && op == BinaryOp::BitOr)
      error.fix("use `||` for truth values", operatorRange, "||");
    return errorType;
  }
  if (unifier.unify(right->type, type))
    return type;
  reportMismatch(right->range, type, right->type);
  return errorType;
}

const Expr *LocalChecker::checkBinary(const syntax::BinaryExpr *expr,
                                      Expectation expected) {
  if (expr->op == BinaryOp::Concat) {
    static constexpr Builtin concat{"concat", "arrays or strings", ""};
    syntax::CallExpr::Argument args[] = {{{}, expr->left}, {{}, expr->right}};
    return callBuiltin({expr->range, expr->operatorRange, args, expected},
                       &concat);
  }

  bool isLogical = expr->op == BinaryOp::And || expr->op == BinaryOp::Or;
  const Expr *left =
      isLogical ? check(expr->left, boolType) : check(expr->left);
  const Expr *right = isLogical
                          ? check(expr->right, boolType)
                          : check(expr->right, Expectation::hint(left->type));
  const Type *type = boolType;
  if (isComparison(expr->op)) {
    if (!unifier.join(left->type, right->type))
      reportMismatch(right->range, left->type, right->type);
  } else if (!isLogical) {
    type = checkOperands(expr->op, expr->operatorRange, left, right);
  }
  auto *result = make<BinaryExpr>(expr->range, type);
  result->op = expr->op;
  result->operatorRange = expr->operatorRange;
  result->left = left;
  result->right = right;
  return result;
}

void LocalChecker::checkConstant(Constant &constant) {
  if (constant.progress != Progress::NotStarted)
    return;
  constant.progress = Progress::Started;
  ConstDecl *decl = constant.decl;
  ItemGuard guard(*this, constant.syntax, decl);
  pushFrame(Frame::Kind::Const);
  unsigned firstUnknown = unifier.getUnknownCount();
  size_t errorsBefore = errorCount;
  decl->value =
      check(constant.syntax->value, {decl->type, decl->type != nullptr});
  if (!decl->type)
    decl->type = fixType(decl->value->type, firstUnknown, errorsBefore,
                         constant.syntax->name, decl->value->range);
  decl->variableCount = item->variableCount;
  constant.progress = Progress::Done;
}

const Expr *LocalChecker::useConstant(Constant &constant, SourceRange range) {
  recordUse(constant.decl, range);
  if (!constant.decl->type && constant.progress == Progress::NotStarted) {
    if (depth > limits::chain)
      report(Diag::DefinitionsTooDeep, range, limits::chain);
    else
      checkConstant(constant);
  }
  // Without a type it is on a cycle, which orderConstants reports.
  if (!constant.decl->type)
    return makeError(range);
  auto *expr = make<ConstExpr>(range, constant.decl->type);
  expr->decl = constant.decl;
  return expr;
}
