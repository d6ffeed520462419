// Checks calls of local functions.

#include "Check/Local/Call.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Builtin.h"
#include "Check/Local/Constructor.h"
#include "Check/Local/Expr.h"
#include "Check/Names.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

static void checkIoAllowed(Context &ctx, SourceRange call, SourceRange callee) {
  Frame &frame = ctx.item->frames.back();
  frame.doesIo = true;
  if (frame.mayDoIo)
    return;
  std::string name = nameCallee(ctx, callee);
  if (frame.kind == Frame::Kind::Function) {
    report(ctx, Diag::Impure, call, name,
           "the pure function `" + ctx.item->decl->name.str() + "`")
        .fix("declare it with `io fn`", ctx.item->syntax->range.before(),
             "io ");
  } else if (frame.kind == Frame::Kind::Const) {
    report(ctx, Diag::Impure, call, name, "a constant");
  } else {
    report(ctx, Diag::Impure, call, name,
           "a computation at `" + toString(frame.where) + "`")
        .hint("every member must get the same result; compute at one location, "
              "and send the value with `~>`");
  }
}

static const Expr *makeCall(Context &ctx, const CallSite &site,
                            const Expr *callee, ArrayRef<const Expr *> args) {
  const auto *type = dyn_cast<FunctionType>(ctx.unifier.resolve(callee->type));
  if (!type)
    return makeError(ctx, site.range);
  if (type->isIo)
    checkIoAllowed(ctx, site.range, site.callee);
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
  const auto *name = dyn_cast<syntax::NameExpr>(expr->callee);
  Symbol symbol;
  if (name)
    symbol = find(ctx, Namespace::Values, name->name.text).value_or(Symbol());
  const auto *variant = symbol.get<const Variant>();
  const auto *function = symbol.get<const FunctionDecl>();
  const auto *builtin = symbol.get<const Builtin>();
  if (variant && variant->parent->kind == TypeDecl::Kind::ChoreoEnum)
    variant = nullptr;
  if (!variant && !function && !builtin)
    return callValue(ctx, site, check(ctx, expr->callee));

  mention(ctx, name->name, symbol);
  if (variant)
    return construct(ctx, site, variant);
  return function ? callFunction(ctx, site, function)
                  : callBuiltin(ctx, site, builtin);
}

const Expr *sema::skipCall(Context &ctx, const CallSite &site) {
  for (const auto &arg : site.args.drop_front(site.first ? 1 : 0))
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
    auto found = ctx.fieldIndices.find({structure->parent, arg.label.text});
    if (arg.label && found == ctx.fieldIndices.end()) {
      SpellChecker spelling(arg.label.text);
      if (ctx.errorCount <= maxSuggestions)
        for (const Field &field : structure->fields)
          spelling.consider(field.name);
      suggest(ctx,
              report(ctx, Diag::UnknownField, arg.label.range, structure->name,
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
  solver.expect(type->result, site.expected.type);
  SmallVector<const Expr *> args;
  SmallVector<size_t> open;
  for (auto [i, param] : llvm::enumerate(type->params)) {
    bool isChecked = i == 0 && site.first;
    if (!isChecked && !solver.isOpen(param)) {
      args.push_back(check(ctx, site.args[i].value, solver.guess(param)));
      continue;
    }
    args.push_back(isChecked ? site.first
                             : check(ctx, site.args[i].value,
                                     Expectation::hint(solver.guess(param))));
    solver.learn(param, args.back()->type);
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

const Expr *sema::makeFunction(Context &ctx, const FunctionDecl *decl,
                               SourceRange range, ArrayRef<GenericArg> args) {
  auto *expr = make<FunctionExpr>(
      ctx, range, ctx.types.substitute(decl->type, decl->generics, args));
  expr->decl = decl;
  expr->args = recordUse(ctx, decl, range, decl->generics, args).args;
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
