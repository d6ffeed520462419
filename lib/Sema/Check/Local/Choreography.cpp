// Checks the use of a choreography as a local function.

#include "Check/Local/Choreography.h"

#include "Check/Errors.h"
#include "Check/Pattern.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

void sema::noteEffect(Context &ctx, SourceRange range, StringRef deed) {
  if (isa<syntax::ChoreoItem>(ctx.item->syntax))
    ctx.effects.try_emplace(ctx.item->decl->range.begin, Effect{range, deed});
}

static bool namesLocation(Context &ctx, const Type *type,
                          const Binder *location) {
  bool found = false;
  if (type->hasBinder)
    ctx.types.rebuild(
        type,
        [&](const Type *part) {
          found = found || namesLocation(ctx, part, location);
          return part;
        },
        [&](LocationSet set) {
          found |= set.has(location);
          return set;
        });
  return found;
}

/// Why local code cannot call `decl`, or empty if it can.
static std::string findObstacle(Context &ctx, const ChoreoDecl *decl) {
  const Binder *location = nullptr;
  for (const Binder *generic : decl->generics) {
    if (generic->kind == Binder::Kind::LocParam && location)
      return "it has more than one `loc` parameter";
    if (generic->kind == Binder::Kind::LocParam)
      location = generic;
    else if (generic->kind != Binder::Kind::TypeParam)
      return "it has the parameter `" + toString(generic) + "`";
  }
  if (!location)
    return "it has no `loc` parameter for the caller to play";
  std::string name = "`" + location->name.str() + "`";
  LocationSet only = ctx.types.getSet(location);
  if (decl->team != only)
    return "its team is `" + toString(decl->team) + "`, not just " + name;

  std::string obstacle;
  auto inspect = [&](const Type *part) {
    const auto *located = dyn_cast<LocatedType>(part);
    if (!located || located->holders != only)
      obstacle = "`" + show(ctx, part) + "` is not a local value at " + name;
    else if (namesLocation(ctx, located->local, location))
      obstacle = "the type `" + show(ctx, located->local) + "` names " + name;
  };
  for (const Variable *param : decl->params)
    forEachPart(param->type, inspect);
  forEachPart(decl->result, inspect);
  return obstacle;
}

static const Type *dropHolders(Context &ctx, const Type *type) {
  if (!isa<TupleType>(type))
    return stripHolders(type);
  return ctx.types.rebuild(
      type, [&](const Type *part) { return dropHolders(ctx, part); },
      [](LocationSet set) { return set; });
}

const FunctionDecl *sema::getLocalFunction(Context &ctx, const ChoreoDecl *decl,
                                           SourceRange use) {
  if (const FunctionDecl *known = ctx.localFunctions.lookup(decl))
    return known;
  if (decl->type->hasError)
    return nullptr;
  if (std::string obstacle = findObstacle(ctx, decl); !obstacle.empty()) {
    report(ctx, Diag::NotALocalFunction, use, decl->name, obstacle)
        .note(decl->range, "it is declared here")
        .hint("call it from a choreography; local code can call one of the "
              "shape `choreo f[l: loc](x: T@l) -> U@l`");
    return nullptr;
  }

  auto *function = ctx.program.arena.make<FunctionDecl>();
  static_cast<Decl &>(*function) = *decl;
  function->choreography = decl;
  function->generics = decl->generics;
  function->params = decl->params;
  auto params = llvm::map_to_vector(decl->params, [&](const Variable *param) {
    return dropHolders(ctx, param->type);
  });
  function->type =
      ctx.types.getFunction(params, dropHolders(ctx, decl->result),
                            ctx.effects.contains(decl->range.begin));
  return ctx.localFunctions[decl] = function;
}
