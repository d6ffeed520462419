// Checks calls of local functions and constructors, and their use as values.

#include "Check/LocalChecker.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

const Expr *LocalChecker::checkCall(const syntax::CallExpr *expr,
                                    Expectation expected) {
  CallSite site{expr->range, expr->callee->range, expr->args, expected};
  const auto *name = dyn_cast<syntax::NameExpr>(expr->callee);
  Symbol symbol;
  if (name)
    symbol = find(Namespace::Values, name->name.text).value_or(Symbol());
  const auto *variant = symbol.get<const Variant>();
  const auto *function = symbol.get<const FunctionDecl>();
  const auto *builtin = symbol.get<const Builtin>();
  if (variant && variant->parent->kind == TypeDecl::Kind::ChoreoEnum)
    variant = nullptr;
  if (!variant && !function && !builtin)
    return callValue(site, check(expr->callee));

  mention(name->name, symbol);
  if (variant)
    return construct(site, variant);
  return function ? callFunction(site, function) : callBuiltin(site, builtin);
}

/// Looks for independent errors in the arguments of a call that has one.
const Expr *LocalChecker::skipCall(const CallSite &site) {
  for (const auto &arg : site.args.drop_front(site.first ? 1 : 0))
    check(arg.value, errorType);
  return makeError(site.range);
}

bool LocalChecker::checkArity(SourceRange call, SourceRange callee,
                              size_t given, size_t wanted, const Decl *decl) {
  if (given == wanted)
    return true;
  Diagnostic &error = report(Diag::Arity, call, nameCallee(callee), wanted,
                             wanted == 1 ? "" : "s", given);
  if (decl && !decl->isPrelude)
    error.note(decl->range, "it is declared here");
  return false;
}

/// A struct is built with the name of every field, and nothing else takes any.
bool LocalChecker::checkLabels(const CallSite &site, const Variant *structure) {
  for (auto [i, arg] : llvm::enumerate(site.args)) {
    if (!structure) {
      if (!arg.label)
        continue;
      report(Diag::UnexpectedLabel, arg.label.range, nameCallee(site.callee));
      return false;
    }
    auto found = fieldIndices.find({structure->parent, arg.label.text});
    if (arg.label && found == fieldIndices.end()) {
      SpellChecker spelling(arg.label.text);
      if (errorCount <= maxSuggestions)
        for (const Field &field : structure->fields)
          spelling.consider(field.name);
      suggest(report(Diag::UnknownField, arg.label.range, structure->name,
                     arg.label.text),
              arg.label, spelling);
      return false;
    }
    if (i >= structure->fields.size())
      continue;
    const Field &field = structure->fields[i];
    if (arg.label.text == field.name) {
      mention(arg.label, {&field, field.range});
      continue;
    }
    Diagnostic &error =
        report(Diag::WrongLabel, arg.label ? arg.label.range : arg.value->range,
               field.name, structure->name);
    if (arg.label)
      error.hint("a struct is built with every field, in order");
    else
      error.fix("name the field", arg.value->range.before(), field.name + ": ");
    return false;
  }
  return true;
}

std::pair<ArrayRef<const Expr *>, SmallVector<GenericArg>>
LocalChecker::checkArguments(const CallSite &site,
                             ArrayRef<const Binder *> generics,
                             const FunctionType *type, GenericSolver &solver,
                             bool diverges) {
  solver.expect(type->result, site.expected.type);
  SmallVector<const Expr *> args;
  SmallVector<size_t> open;
  for (auto [i, param] : llvm::enumerate(type->params)) {
    bool isChecked = i == 0 && site.first;
    if (!isChecked && !solver.isOpen(param)) {
      args.push_back(check(site.args[i].value, solver.guess(param)));
      continue;
    }
    args.push_back(isChecked ? site.first
                             : check(site.args[i].value,
                                     Expectation::hint(solver.guess(param))));
    solver.learn(param, args.back()->type);
    open.push_back(i);
  }

  SmallVector<GenericArg> solution = solver.finish(diverges);
  size_t errorsBefore = errorCount;
  for (size_t i : open)
    if (errorCount == errorsBefore)
      coerce(args[i], types.substitute(type->params[i], generics, solution));
  // What a wrong argument suggested would only cause further errors.
  if (errorCount != errorsBefore)
    llvm::fill(solution, errorType);
  return {program.arena.copy(args), solution};
}

const Expr *LocalChecker::makeFunction(const FunctionDecl *decl,
                                       SourceRange range,
                                       ArrayRef<GenericArg> args) {
  auto *expr = make<FunctionExpr>(
      range, types.substitute(decl->type, decl->generics, args));
  expr->decl = decl;
  expr->args = recordUse(decl, range, decl->generics, args).args;
  return expr;
}

const Expr *LocalChecker::makeCall(const CallSite &site, const Expr *callee,
                                   ArrayRef<const Expr *> args) {
  const auto *type = dyn_cast<FunctionType>(unifier.resolve(callee->type));
  if (!type)
    return makeError(site.range);
  if (type->isIo)
    checkIoAllowed(site.range, site.callee);
  auto *call = make<CallExpr>(site.range, type->result);
  call->callee = callee;
  call->args = args;
  return call;
}

const Expr *LocalChecker::callFunction(const CallSite &site,
                                       const FunctionDecl *decl,
                                       ArrayRef<GenericArg> written) {
  if (!checkLabels(site, nullptr) ||
      !checkArity(site.range, site.callee, site.args.size(),
                  decl->params.size(), decl))
    return skipCall(site);
  GenericSolver solver(types, unifier, site.range, decl->generics, written);
  auto [args, generics] =
      checkArguments(site, decl->generics, decl->type, solver,
                     /*diverges=*/decl->isPrelude && decl->name == "_panic");
  return makeCall(site, makeFunction(decl, site.callee, generics), args);
}

const Expr *LocalChecker::callValue(const CallSite &site, const Expr *callee) {
  const Type *calleeType = requireKnown(callee->type, callee->range);
  const auto *type = dyn_cast<FunctionType>(calleeType);
  if (!type) {
    reportShape(callee->range, "a function", calleeType);
    return skipCall(site);
  }
  if (!checkLabels(site, nullptr) ||
      !checkArity(site.range, site.callee, site.args.size(),
                  type->params.size(), nullptr))
    return skipCall(site);
  GenericSolver solver(types, unifier, site.range, {});
  return makeCall(site, callee, checkArguments(site, {}, type, solver).first);
}

//===----------------------------------------------------------------------===//
// Built-in functions
//===----------------------------------------------------------------------===//

/// The end of the name of the overload for `type`, as in `_lenArray`.
static std::string getOverloadSuffix(const Type *type) {
  if (isa<ArrayType>(type))
    return "Array";
  if (const auto *nominal = dyn_cast<NominalType>(type))
    return nominal->decl->isPrelude ? nominal->decl->name.str() : "?";
  return type->size == 1 && !type->hasBinder ? toString(type) : "?";
}

std::pair<const FunctionDecl *, SmallVector<GenericArg>>
LocalChecker::resolveBuiltin(const Builtin *builtin, const Type *first,
                             SourceRange range) {
  std::string name = "_" + builtin->name.str();
  if (builtin->name == "panic")
    return {program.preludeFunctions.lookup(name), {}};

  first = requireKnown(first, range);
  const Type *result = nullptr;
  if (builtin->name == "toSet" && isa<ArrayType>(first)) {
    const Type *element = requireKnown(cast<ArrayType>(first)->element, range);
    first = unifier.resolve(first);
    if (element->is(Type::Kind::Loc))
      result =
          types.getName(Type::Kind::LocSet, cast<NameType>(element)->bound);
  } else if (builtin->name == "members" && first->is(Type::Kind::LocSet)) {
    result = types.getArray(
        types.getName(Type::Kind::Loc, cast<NameType>(first)->bound));
  }

  const FunctionDecl *decl = program.preludeFunctions.lookup(
      result ? name : name + getOverloadSuffix(first));
  if (!decl && !first->hasError)
    report(Diag::NoOverload, range,
           builtin->name == "concat" ? "++" : builtin->name, builtin->takes,
           show(first));
  if (!decl || !result)
    return {decl, {}};
  GenericSolver solver(types, unifier, range, decl->generics);
  solver.learn(decl->type, types.getFunction(first, result, false));
  return {decl, solver.finish()};
}

const Expr *LocalChecker::callBuiltin(CallSite site, const Builtin *builtin) {
  StringRef name = builtin->name;
  if (site.args.empty()) {
    size_t arity = name == "slice" ? 3 : name == "min" || name == "max" ? 2 : 1;
    checkArity(site.range, site.callee, 0, arity, nullptr);
    return makeError(site.range);
  }

  const Type *hint = nullptr;
  const auto *set = getExpected<NameType>(site.expected);
  const auto *pair = getExpected<TupleType>(site.expected);
  if (name == "slice" || name == "concat" || site.expected.type == errorType)
    hint = site.expected.type;
  else if (name == "split" && pair && !pair->isUnit())
    hint = pair->elements.front();
  else if (name == "toSet" && set)
    hint = types.getArray(types.getName(Type::Kind::Loc, set->bound));
  site.first = check(site.args.front().value, Expectation::hint(hint));

  // There is no overload to choose for an argument that never yields.
  const auto *unknown =
      dyn_cast<UnknownType>(unifier.resolve(site.first->type));
  if (unknown && unknown->diverges) {
    for (const auto &arg : site.args.drop_front())
      check(arg.value);
    return site.first;
  }
  auto [decl, written] =
      resolveBuiltin(builtin, site.first->type, site.first->range);
  return decl ? callFunction(site, decl, written) : skipCall(site);
}

//===----------------------------------------------------------------------===//
// Constructors
//===----------------------------------------------------------------------===//

const FunctionType *LocalChecker::getConstructorType(const Variant *variant) {
  const TypeDecl *decl = variant->parent;
  return types.getFunction(
      llvm::map_to_vector(variant->fields,
                          [](const Field &field) { return field.type; }),
      types.getNominal(decl, types.getArguments(decl->generics)), false);
}

const Expr *LocalChecker::construct(const CallSite &site,
                                    const Variant *variant) {
  const TypeDecl *decl = variant->parent;
  bool isStruct = decl->kind == TypeDecl::Kind::Struct;
  if (brokenTypes.contains(decl) ||
      !checkLabels(site, isStruct ? variant : nullptr) ||
      !checkArity(site.range, site.callee, site.args.size(),
                  variant->fields.size(), decl))
    return skipCall(site);
  GenericSolver solver(types, unifier, site.range, decl->generics);
  auto [fields, generics] =
      checkArguments(site, decl->generics, getConstructorType(variant), solver);
  auto *expr =
      make<ConstructExpr>(site.range, types.getNominal(decl, generics));
  expr->variant = variant;
  expr->fields = fields;
  if (!generics.empty())
    recordUse(decl, site.range, decl->generics, generics);
  return expr;
}

//===----------------------------------------------------------------------===//
// Functions as values
//===----------------------------------------------------------------------===//

const Expr *LocalChecker::checkFunctionValue(const FunctionDecl *decl,
                                             SourceRange range,
                                             Expectation expected) {
  GenericSolver solver(types, unifier, range, decl->generics);
  solver.expect(decl->type, expected.type);
  return makeFunction(decl, range, solver.finish());
}

const Expr *LocalChecker::checkBuiltinValue(const Builtin *builtin,
                                            SourceRange range,
                                            Expectation expected) {
  const auto *wanted = getExpected<FunctionType>(expected);
  const Type *first = wanted && !wanted->params.empty() ? wanted->params.front()
                      : expected.type == errorType ? errorType
                                                   : unifier.makeUnknown(range);
  auto [decl, written] = resolveBuiltin(builtin, first, range);
  if (!decl)
    return makeError(range);
  return written.empty() ? checkFunctionValue(decl, range, expected)
                         : makeFunction(decl, range, written);
}

const Expr *LocalChecker::checkConstructorValue(const Variant *variant,
                                                SourceRange range,
                                                Expectation expected) {
  const TypeDecl *decl = variant->parent;
  if (variant->fields.empty() || brokenTypes.contains(decl))
    return construct({range, range, {}, expected}, variant);

  const FunctionType *declared = getConstructorType(variant);
  GenericSolver solver(types, unifier, range, decl->generics);
  solver.expect(declared, expected.type);
  const auto *type = cast<FunctionType>(solver.guess(declared));

  SmallVector<const Pattern *> params;
  SmallVector<const Expr *> fields;
  for (const Type *fieldType : type->params) {
    auto *param = make<BindPattern>(range, fieldType);
    auto *field = make<VariableExpr>(range, fieldType);
    field->variable = param->variable =
        makeVariable({"field", range}, fieldType);
    params.push_back(param);
    fields.push_back(field);
  }
  auto *body = make<ConstructExpr>(range, type->result);
  body->variant = variant;
  body->fields = program.arena.copy(fields);
  auto *lambda = make<LambdaExpr>(range, type);
  lambda->id = lambdaCount++;
  lambda->params = program.arena.copy(params);
  lambda->body = body;
  return lambda;
}

void LocalChecker::checkIoAllowed(SourceRange call, SourceRange callee) {
  Frame &frame = item->frames.back();
  frame.doesIo = true;
  if (frame.mayDoIo)
    return;
  std::string name = nameCallee(callee);
  if (frame.kind == Frame::Kind::Function) {
    report(Diag::Impure, call, name,
           "the pure function `" + item->decl->name.str() + "`")
        .fix("declare it with `io fn`", item->syntax->range.before(), "io ");
  } else if (frame.kind == Frame::Kind::Const) {
    report(Diag::Impure, call, name, "a constant");
  } else {
    report(Diag::Impure, call, name,
           "a computation at `" + toString(frame.where) + "`")
        .hint("every member must get the same result; compute at one location, "
              "and send the value with `~>`");
  }
}
