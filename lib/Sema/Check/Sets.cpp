// Resolves locations and sets.

#include "Check/Sets.h"

#include "Check/Errors.h"
#include "Check/Names.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

const Binder *sema::getOnlyLocation(LocationSet set) {
  return isAtMostOne(set) && !set.isEmpty() ? set.getNames().front() : nullptr;
}

/// Null after an error, as the others here give null or nothing.
static const Binder *resolveSetMember(Context &ctx, syntax::Name name) {
  Symbol symbol = lookUp(ctx, Namespace::Values, name, "location");
  if (const auto *binder = symbol.get<const Binder>())
    return binder;
  Diagnostic &error =
      reportMisuse(ctx, Diag::WrongKind, name, symbol, "a location");
  if (const auto *variable = symbol.get<const Variable>()) {
    const Type *type = stripHolders(ctx.unifier.resolve(variable->type));
    if (isa<NameType>(type))
      error.hint(llvm::formatv("bind what it names first: `let {0} v = {1};`",
                               type->is(Type::Kind::Loc) ? "loc" : "locset",
                               name.text));
    else if (isa<NominalType>(type))
      error.hint("a field is read at a location, as in `A." + name.text +
                 ".field`");
    else if (isa<TupleType>(ctx.unifier.resolve(variable->type)))
      error.hint("take the tuple apart, as in `let (a, b) = " + name.text +
                 ";`");
    else if (isa<TupleType>(type))
      error.hint("a member is read at a location, as in `A." + name.text +
                 ".0`");
  }
  return nullptr;
}

const Binder *sema::resolveLocation(Context &ctx, syntax::Name name,
                                    StringRef role) {
  const Binder *binder = resolveSetMember(ctx, name);
  if (!binder || binder->isLocation())
    return binder;
  report(ctx, Diag::NotOneLocation, name.range, role, name.text);
  return nullptr;
}

std::optional<LocationSet> sema::resolveSet(Context &ctx,
                                            const syntax::Set &set) {
  if (set.isAll)
    return LocationSet::all();
  SmallVector<const Binder *> names;
  for (syntax::Name name : set.names)
    names.push_back(resolveSetMember(ctx, name));
  if (names.empty() || llvm::is_contained(names, nullptr))
    return std::nullopt;
  return ctx.types.getSet(names);
}

static const Binder *findAnySet(LocationSet set) {
  for (const Binder *name : set.getNames())
    if (name->kind == Binder::Kind::AnySetParam)
      return name;
  return nullptr;
}

static void noteAnySet(Diagnostic &error, LocationSet set) {
  if (const Binder *name = findAnySet(set))
    error.note(name->range,
               "`" + name->name + "` is an `anyset`, so it may be `all`");
}

std::optional<LocationSet>
sema::resolveFiniteSet(Context &ctx, const syntax::Set &set, StringRef role) {
  std::optional<LocationSet> resolved = resolveSet(ctx, set);
  if (!resolved || resolved->isFinite())
    return resolved;
  noteAnySet(
      report(ctx, Diag::SetNotFinite, set.range, role, toString(*resolved)),
      *resolved);
  return std::nullopt;
}

bool sema::requireFiniteTeam(Context &ctx, const ChoreoType *type,
                             SourceRange range) {
  if (type->team.isFinite())
    return true;
  Diagnostic &error =
      report(ctx, Diag::TeamNotFinite, range, toString(type->team));
  noteAnySet(error, type->team);
  error.hint("such a choreography must be an item, and can only be called");
  return false;
}

bool sema::checkOwnedInside(Context &ctx, const Type *type, LocationSet bound,
                            SourceRange range, Diag outside) {
  if (LocationSet owners = ctx.types.getOwners(type);
      !isInside(owners, bound)) {
    report(ctx, outside, range, show(ctx, type), toString(owners),
           toString(bound));
    return false;
  }
  const Binder *hidden = nullptr;
  if (bound.isAll())
    forEachPart(type, [&](const Type *part) {
      hidden = hidden ? hidden : findAnySet(ctx.types.getOwners(part));
    });
  if (hidden)
    report(ctx, Diag::AnySetBehindAll, range, hidden->name, show(ctx, type))
        .note({}, "a thread that is forked later is inside `all`, but holds "
                  "nothing of `" +
                      hidden->name + "`");
  return !hidden;
}
