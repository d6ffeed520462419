// Carries expected types down the tree, and settles the types in it.

#include "Check/Inference.h"

#include "Check/Errors.h"
#include "Check/Generics.h"
#include "Check/Pattern.h"
#include "Check/Prelude.h"
#include "lamfork/Basic/Limits.h"

using namespace lamfork;
using namespace lamfork::sema;

const Type *sema::limitSize(Context &ctx, const Type *type, SourceRange range) {
  if (type->size <= limits::typeSize)
    return type;
  if (!type->hasError)
    report(ctx, Diag::TypeTooLarge, range, limits::typeSize);
  return ctx.errorType;
}

void sema::setType(Context &ctx, const Type *&slot, const Type *type,
                   SourceRange range) {
  slot = limitSize(ctx, ctx.unifier.resolve(type), range);
  if (slot->hasUnknown)
    ctx.item->unsettled.push_back(&slot);
}

const Use &sema::recordUse(Context &ctx, const Decl *used, SourceRange range,
                           ArrayRef<const Binder *> generics,
                           ArrayRef<GenericArg> args) {
  assert(generics.size() == args.size() && "one argument for each generic");
  llvm::MutableArrayRef<GenericArg> kept = ctx.program.arena.copy(args);
  for (GenericArg &arg : kept)
    if (arg.type)
      setType(ctx, arg.type, arg.type, range);
  ctx.uses.push_back({ctx.item->decl, used, range, generics, kept});
  noteNeed(ctx, used);
  if (!checkNumberArgs(ctx, ctx.uses.back()))
    ctx.item->uncheckedUses.push_back(ctx.uses.size() - 1);
  return ctx.uses.back();
}

const Type *sema::fixType(Context &ctx, const Type *type, unsigned firstUnknown,
                          size_t errorsBefore, syntax::Name name,
                          SourceRange range) {
  type = ctx.unifier.resolve(type);
  if (!type->hasUnknown)
    return type;
  std::string known = show(ctx, type);
  if (ctx.unifier.settle(type, firstUnknown) &&
      ctx.errorCount == errorsBefore) {
    Diagnostic &error = report(ctx, Diag::CannotInfer, range);
    error.note({}, "only `" + known +
                       "` is known, and a type is fixed where "
                       "its variable is declared");
    error.hint("write the whole type" +
               (name ? ": `" + name.text.str() + ": " + known + "`" : ""));
  }
  return ctx.unifier.resolve(type);
}

const Type *sema::requireKnown(Context &ctx, const Type *type,
                               SourceRange range) {
  type = ctx.unifier.resolve(type);
  if (!isa<UnknownType>(type))
    return type;
  if (ctx.unifier.settle(type, 0) && !ctx.item->hasErrors)
    report(ctx, Diag::CannotInfer, range)
        .hint("bind it first with `let` and a type");
  return ctx.unifier.resolve(type);
}

SmallVector<Expectation>
sema::expectElements(Context &ctx, Expectation expected, size_t size) {
  const auto *tuple = getExpected<TupleType>(ctx, expected);
  SmallVector<Expectation> elements(size);
  for (size_t i = 0; i < size; ++i) {
    if (tuple && tuple->elements.size() == size)
      elements[i] = expected.with(tuple->elements[i]);
    else if (expected.type == ctx.errorType)
      elements[i] = expected;
  }
  return elements;
}

void sema::joinInto(Context &ctx, const Type *&joined, const Type *type,
                    SourceRange range) {
  const Type *both = joined ? ctx.unifier.join(joined, type) : type;
  if (!both)
    report(ctx, Diag::AlternativesDiffer, range, show(ctx, type),
           show(ctx, joined));
  joined = both ? both : ctx.errorType;
}

void sema::settleItem(Context &ctx) {
  for (const Type **slot : ctx.item->unsettled) {
    const UnknownType *unknown = ctx.unifier.settle(*slot, 0);
    if (unknown && !ctx.item->hasErrors)
      report(ctx, Diag::CannotInfer, unknown->origin)
          .hint("bind it first with `let` and a type");
    *slot = ctx.unifier.resolve(*slot);
    assert(!(*slot)->hasUnknown && "settling solves every unknown");
  }
  for (size_t position : ctx.item->uncheckedUses)
    checkNumberArgs(ctx, ctx.uses[position]);
  if (SourceRange place = ctx.unifier.takeOverflow(); place.isValid())
    report(ctx, Diag::TypeTooLarge, place, limits::typeSize);
}
