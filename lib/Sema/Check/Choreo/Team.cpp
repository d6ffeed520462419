// Checks that those who act are present and know each other, and suggests what
// would make them so.

#include "Check/Choreo/Team.h"

#include "Check/Choreo/Send.h"
#include "Check/Errors.h"

using namespace lamfork;
using namespace lamfork::sema;

/// The text of `set` with the names of `more` added.
static std::string extend(const syntax::Set &set, LocationSet more) {
  if (more.isAll())
    return "all";
  std::string text;
  for (syntax::Name name : set.names)
    text += name.text.str() + ", ";
  for (const Binder *name : more.getNames())
    text += name->name.str() + ", ";
  text.resize(text.size() - 2);
  return StringRef(text).contains(',') ? "{" + text + "}" : text;
}

void sema::offerTeam(Context &ctx, Diagnostic &error, LocationSet missing) {
  const Frame &frame = getChoreoFrame(ctx);
  const syntax::Signature &signature = *frame.signature;
  std::string name = frame.decl->name.empty()
                         ? "this choreography"
                         : "`" + frame.decl->name.str() + "`";
  error.note(frame.decl->name.empty() ? signature.range : frame.decl->range,
             frame.decl->team.isEmpty() ? name + " has an empty team"
                                        : "the team of " + name + " is `" +
                                              toString(frame.decl->team) + "`");
  if (missing.isAll() && frame.decl != ctx.item->decl) {
    error.hint("a nested choreography has a finite team; move it to an item");
    return;
  }

  std::string set = extend(signature.with, missing);
  std::string advice = "write `with " + set + "`";
  if (signature.with) {
    error.fix(advice, signature.with.range, set);
  } else if (llvm::isa_and_present<syntax::ChoreoType>(signature.result) &&
             !ctx.sources.getText(signature.result->range).starts_with("(")) {
    // A bare `with` would belong to the result.
    SourceRange result = signature.result->range;
    error.fix(advice, result,
              "(" + ctx.sources.getText(result) + ") with " + set);
  } else {
    error.fix(advice, signature.range.after(), " with " + set);
  }
}

bool sema::requirePresent(Context &ctx, LocationSet set, SourceRange action,
                          StringRef role) {
  if (set.isAll())
    return true;
  Frame &frame = getChoreoFrame(ctx);
  LocationSet absent = ctx.types.filter(set, [&](const Binder *name) {
    return !ctx.item->presence.isPresent(name);
  });
  if (absent.isEmpty())
    return true;
  // One `with` mends every action of a location.
  if (frame.isLost || isInside(absent, frame.reportedAbsent))
    return false;
  frame.reportedAbsent = ctx.types.unite(frame.reportedAbsent, absent);

  // A name from the body cannot stand in the signature, but its candidates can.
  llvm::SmallSetVector<const Binder *, 4> names(llvm::from_range,
                                                absent.getNames());
  SmallVector<const Binder *> missing;
  for (size_t i = 0; i < names.size(); ++i) {
    const Binder *name = names[i];
    if (name->isLet() && name->range.begin > frame.signature->range.begin)
      names.insert_range(name->bound.getNames());
    else if (!ctx.item->presence.isPresent(name))
      missing.push_back(name);
  }
  offerTeam(ctx, report(ctx, Diag::NotInTeam, action, toString(absent), role),
            ctx.types.getSet(missing));
  return false;
}

bool sema::takeStep(Context &ctx, LocationSet set, SourceRange action,
                    StringRef role) {
  ctx.item->steps.push_back(set);
  return requirePresent(ctx, set, action, role);
}

static void offerIntroduction(Context &ctx, Diagnostic &error,
                              const Binder *stranger, const Binder *name) {
  const syntax::Expr *binding = ctx.item->bindings.lookup(name);
  if (!binding)
    return;
  error.note(name->range, "`" + name->name + "` is introduced here to " +
                              showHolders(ctx.item->presence.getKnowers(name)) +
                              " only");
  if (!stranger) {
    error.hint("name the locations instead of `all`");
    return;
  }

  // A later name learns it from whoever that name comes from.
  while (stranger->id > name->id && ctx.item->presence.getParent(stranger))
    stranger = ctx.item->presence.getParent(stranger);
  if (stranger->id > name->id) {
    error.hint(stranger->isLet()
                   ? "`" + stranger->name.str() +
                         "` knows only what all of its candidates know"
                   : "`" + stranger->name.str() +
                         "` knows only what everyone knows who is present "
                         "where its choreography is defined");
    return;
  }

  LocationSet learner = ctx.types.getSet(stranger);
  std::string advice = "tell `" + stranger->name.str() + "` the name";
  if (const auto *fork = dyn_cast<syntax::ForkExpr>(binding)) {
    std::string set = extend(fork->told, learner);
    if (fork->told)
      error.fix(advice, fork->told.range, set);
    else
      error.fix(advice, fork->range.after(), " ~> " + set);
  } else if (std::string send =
                 suggestSend(ctx, ctx.item->presence.getKnowers(name), learner);
             !send.empty()) {
    error.fix(advice, binding->range.after(), send);
  }
}

bool sema::requireKnows(Context &ctx, LocationSet who, const Binder *name,
                        SourceRange action, StringRef need) {
  std::optional<const Binder *> stranger =
      ctx.item->presence.findStranger(who, name);
  if (!stranger)
    return true;
  // One introduction mends every such action.
  if (getChoreoFrame(ctx).isLost ||
      !ctx.item->reportedStrangers.insert({*stranger, name}).second)
    return false;
  std::string subject =
      *stranger ? "`" + (*stranger)->name.str() + "`" : "an outsider";
  offerIntroduction(
      ctx, report(ctx, Diag::NotIntroduced, action, subject, name->name, need),
      *stranger, name);
  return false;
}
