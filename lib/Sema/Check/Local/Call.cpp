// Checks calls of local functions.

#include "Check/Local/Call.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Access.h"
#include "Check/Local/Builtin.h"
#include "Check/Local/Choreography.h"
#include "Check/Local/Constructor.h"
#include "Check/Local/Conversion.h"
#include "Check/Local/Desugar.h"
#include "Check/Local/Expr.h"
#include "Check/Names.h"
#include "Check/Order.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

static void checkIoAllowed(Context &ctx, const CallSite &site,
                           const Expr *callee) {
  Frame &frame = ctx.item->frames.back();
  frame.doesIo = true;
  if (frame.kind == Frame::Kind::Compute)
    noteEffect(ctx, site.range, "does `io`");
  if (frame.mayDoIo)
    return;

  std::string caller = "a constant";
  if (frame.kind == Frame::Kind::Function)
    caller = "the pure function `" + ctx.item->decl->name.str() + "`";
  else if (frame.kind == Frame::Kind::Compute)
    caller = "a computation at `" + toString(frame.where) + "`";
  Diagnostic &error = report(ctx, Diag::Impure, site.range,
                             nameCallee(ctx, site.callee), caller);
  if (const auto *named = dyn_cast<FunctionExpr>(callee);
      named && named->decl->choreography) {
    Effect effect = ctx.effects.at(named->decl->range.begin);
    error.note(effect.range, "it leads to this, which " + effect.deed);
  }
  if (frame.kind == Frame::Kind::Function) {
    SourceRange start = ctx.item->syntax->range.before();
    if (cast<syntax::FunctionItem>(ctx.item->syntax)->isExport)
      error.fix(
          "declare it with `export io fn`",
          {start.begin, start.begin + SourceLoc(StringRef("export").size())},
          "export io");
    else
      error.fix("declare it with `io fn`", start, "io ");
  } else if (frame.kind == Frame::Kind::Compute) {
    error.hint("every member must get the same result; compute at one "
               "location, and send the value with `~>`");
  }
}

static const Expr *makeCall(Context &ctx, const CallSite &site,
                            const Expr *callee, ArrayRef<const Expr *> args) {
  const auto *type = dyn_cast<FunctionType>(ctx.unifier.resolve(callee->type));
  if (!type)
    return makeError(ctx, site.range);
  if (type->isIo)
    checkIoAllowed(ctx, site, callee);
  auto *call = make<CallExpr>(ctx, site.range, type->result);
  call->callee = callee;
  call->args = args;
  return call;
}

static const Expr *callValue(Context &ctx, const CallSite &site,
                             const Expr *callee) {
  const Type *calleeType = requireKnown(ctx, callee->type, callee->range);
  const auto *type = dyn_cast<FunctionType>(calleeType);
  if (!type) {
    reportShape(ctx, callee->range, "a function", calleeType);
    return skipCall(ctx, site);
  }
  if (!checkLabels(ctx, site, nullptr) ||
      !checkArity(ctx, site.range, site.callee, site.args.size(),
                  type->params.size(), nullptr))
    return skipCall(ctx, site);
  GenericSolver solver(ctx.types, ctx.unifier, site.range, {});
  return makeCall(ctx, site, callee,
                  checkArguments(ctx, site, {}, type, solver).first);
}

const Expr *sema::checkCall(Context &ctx, const syntax::CallExpr *expr,
                            Expectation expected) {
  CallSite site{expr->range, expr->callee->range, expr->args, expected};
  if (const auto *method = dyn_cast<syntax::FieldExpr>(expr->callee))
    return callValue(ctx, site, checkField(ctx, method, expr));
  const auto *name = dyn_cast<syntax::NameExpr>(expr->callee);
  Symbol symbol;
  if (name) {
    if (const Type *type = findConversion(ctx, name->name))
      return checkConversion(ctx, site, type);
    symbol = find(ctx, Namespace::Values, name->name).value_or(Symbol());
  }
  const auto *variant = symbol.get<const Variant>();
  const auto *function = symbol.get<const FunctionDecl>();
  const auto *builtin = symbol.get<const Builtin>();
  const auto *choreography = symbol.get<const ChoreoDecl>();
  if (variant && variant->parent->kind == TypeDecl::Kind::ChoreoEnum)
    variant = nullptr;
  if (!variant && !function && !builtin && !choreography)
    return callValue(ctx, site, check(ctx, expr->callee));

  mention(ctx, name->name, symbol);
  if (variant)
    return construct(ctx, site, variant);
  if (builtin)
    return callBuiltin(ctx, site, builtin);
  if (choreography)
    function = getLocalFunction(ctx, choreography, site.callee);
  if (!function)
    return skipCall(ctx, site);
  const Expr *call = callFunction(ctx, site, function);
  if (isExit(function) && expected.type != ctx.unitType)
    return makeBlock(ctx, site.range, call, makeUnreachable(ctx, site.range));
  return call;
}

const Expr *sema::skipCall(Context &ctx, const CallSite &site) {
  for (const auto &arg : site.args.drop_front(site.checked.size()))
    check(ctx, arg.value, ctx.errorType);
  return makeError(ctx, site.range);
}

bool sema::checkArity(Context &ctx, SourceRange call, SourceRange callee,
                      size_t given, size_t wanted, const Decl *decl) {
  if (given == wanted)
    return true;
  Diagnostic &error = report(ctx, Diag::Arity, call, nameCallee(ctx, callee),
                             wanted, wanted == 1 ? "" : "s", given);
  if (decl && !decl->isPrelude)
    error.note(decl->range, "it is declared here");
  else if (decl && decl->name == "range")
    error.hint("give both ends; a loop counts with `for i in 0..n`");
  else if (decl && decl->name == "_splitString")
    error.hint("`split` cuts in half; `splitOn(s, separator)` cuts at a text");
  else if (decl && decl->name == "print")
    error.hint(R"x(put the values into one string: `print("x = \(x)")`)x");
  return false;
}

bool sema::checkLabels(Context &ctx, const CallSite &site,
                       const Variant *structure) {
  for (auto [i, arg] : llvm::enumerate(site.args)) {
    if (!structure) {
      if (!arg.label)
        continue;
      report(ctx, Diag::UnexpectedLabel, arg.label.range,
             nameCallee(ctx, site.callee));
      return false;
    }
    if (isBeingCompleted(ctx, arg.label))
      for (const Field &field : structure->fields)
        ctx.candidates.push_back(
            {{field.name, arg.label.range}, {&field, field.range}});
    auto found = ctx.fieldIndices.find({structure->parent, arg.label.text});
    if (arg.label && found == ctx.fieldIndices.end()) {
      SpellChecker spelling(arg.label.text);
      if (ctx.errorCount <= maxSuggestions)
        for (const Field &field : structure->fields)
          spelling.consider(field.name);
      suggest(report(ctx, Diag::UnknownField, arg.label.range, structure->name,
                     arg.label.text),
              arg.label, spelling);
      return false;
    }
    if (i >= structure->fields.size())
      continue;
    const Field &field = structure->fields[i];
    if (arg.label.text == field.name) {
      mention(ctx, arg.label, {&field, field.range});
      continue;
    }
    Diagnostic &error = report(ctx, Diag::WrongLabel,
                               arg.label ? arg.label.range : arg.value->range,
                               field.name, structure->name);
    if (arg.label)
      error.hint("a struct is built with every field, in order");
    else
      error.fix("name the field", arg.value->range.before(), field.name + ": ");
    return false;
  }
  return true;
}

std::pair<ArrayRef<const Expr *>, SmallVector<GenericArg>> sema::checkArguments(
    Context &ctx, const CallSite &site, ArrayRef<const Binder *> generics,
    const FunctionType *type, GenericSolver &solver, bool diverges) {
  assert(site.args.size() == type->params.size() &&
         "the arity is checked first");
  solver.expect(type->result, site.expected.type);
  SmallVector<const Expr *> args(site.args.size());
  SmallVector<size_t> open;
  for (size_t i : orderArguments(ctx, site.args, type->params, solver)) {
    const Type *param = type->params[i];
    bool isChecked = i < site.checked.size();
    if (!isChecked && !solver.isOpen(param)) {
      args[i] = check(ctx, site.args[i].value, solver.guess(param));
      continue;
    }
    args[i] = isChecked ? site.checked[i]
                        : check(ctx, site.args[i].value,
                                Expectation::hint(solver.guess(param)));
    solver.learn(param, args[i]->type);
    open.push_back(i);
  }

  SmallVector<GenericArg> solution = solver.finish(diverges);
  size_t errorsBefore = ctx.errorCount;
  for (size_t i : open)
    if (ctx.errorCount == errorsBefore)
      coerce(ctx, args[i],
             ctx.types.substitute(type->params[i], generics, solution));
  // What a wrong argument suggested would only cause further errors.
  if (ctx.errorCount != errorsBefore)
    llvm::fill(solution, ctx.errorType);
  return {ctx.program.arena.copy(args), solution};
}

const FunctionExpr *sema::makeFunction(Context &ctx, const FunctionDecl *decl,
                                       SourceRange range,
                                       ArrayRef<GenericArg> args) {
  const Decl *used = decl;
  if (decl->choreography)
    used = decl->choreography;
  size_t errorsBefore = ctx.errorCount;
  args = recordUse(ctx, used, range, decl->generics, args).args;
  auto *expr = make<FunctionExpr>(
      ctx, range,
      ctx.errorCount == errorsBefore
          ? ctx.types.substitute(decl->type, decl->generics, args)
          : ctx.errorType);
  expr->decl = decl;
  expr->args = args;
  return expr;
}

const Expr *sema::callFunction(Context &ctx, const CallSite &site,
                               const FunctionDecl *decl,
                               ArrayRef<GenericArg> written) {
  if (!checkLabels(ctx, site, nullptr) ||
      !checkArity(ctx, site.range, site.callee, site.args.size(),
                  decl->params.size(), decl))
    return skipCall(ctx, site);
  GenericSolver solver(ctx.types, ctx.unifier, site.range, decl->generics,
                       written);
  auto [args, generics] =
      checkArguments(ctx, site, decl->generics, decl->type, solver,
                     /*diverges=*/decl->isPrelude && decl->name == "_panic");
  return makeCall(ctx, site, makeFunction(ctx, decl, site.callee, generics),
                  args);
}

bool sema::isExit(const FunctionDecl *function) {
  return function && function->isPrelude && function->name == "exit";
}
