// Checks that those who act are present and know each other, and suggests what
// would make them so.

#include "Check/TeamChecker.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

TeamChecker::Frame &TeamChecker::getChoreoFrame() {
  return *llvm::find_if(llvm::reverse(item->frames),
                        [](const Frame &frame) { return frame.decl; });
}

std::string TeamChecker::showHolders(LocationSet holders) {
  return holders.isEmpty() ? "no location" : "`" + toString(holders) + "`";
}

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

//===----------------------------------------------------------------------===//
// Presence
//===----------------------------------------------------------------------===//

void TeamChecker::offerTeam(Diagnostic &error, LocationSet missing) {
  const Frame &frame = getChoreoFrame();
  const syntax::Signature &signature = *frame.signature;
  std::string name = frame.decl->name.empty()
                         ? "this choreography"
                         : "`" + frame.decl->name.str() + "`";
  error.note(frame.decl->name.empty() ? signature.range : frame.decl->range,
             frame.decl->team.isEmpty() ? name + " has an empty team"
                                        : "the team of " + name + " is `" +
                                              toString(frame.decl->team) + "`");
  if (missing.isAll() && frame.decl != item->decl) {
    error.hint("a nested choreography has a finite team; move it to an item");
    return;
  }

  std::string set = extend(signature.with, missing);
  std::string advice = "write `with " + set + "`";
  if (signature.with) {
    error.fix(advice, signature.with.range, set);
  } else if (llvm::isa_and_present<syntax::ChoreoType>(signature.result) &&
             !sources.getText(signature.result->range).starts_with("(")) {
    // A bare `with` would belong to the result.
    SourceRange result = signature.result->range;
    error.fix(advice, result, "(" + sources.getText(result) + ") with " + set);
  } else {
    error.fix(advice, signature.range.after(), " with " + set);
  }
}

bool TeamChecker::requirePresent(LocationSet set, SourceRange action,
                                 StringRef role) {
  if (set.isAll())
    return true;
  Frame &frame = getChoreoFrame();
  LocationSet absent = types.filter(
      set, [&](const Binder *name) { return !item->presence.isPresent(name); });
  if (absent.isEmpty())
    return true;
  // One `with` mends every action of a location.
  if (frame.isLost || isInside(absent, frame.reportedAbsent))
    return false;
  frame.reportedAbsent = types.unite(frame.reportedAbsent, absent);

  // A name from the body cannot stand in the signature, but its candidates can.
  llvm::SmallSetVector<const Binder *, 4> names(llvm::from_range,
                                                absent.getNames());
  SmallVector<const Binder *> missing;
  for (size_t i = 0; i < names.size(); ++i) {
    const Binder *name = names[i];
    if (name->isLet() && name->range.begin > frame.signature->range.begin)
      names.insert_range(name->bound.getNames());
    else if (!item->presence.isPresent(name))
      missing.push_back(name);
  }
  offerTeam(report(Diag::NotInTeam, action, toString(absent), role),
            types.getSet(missing));
  return false;
}

bool TeamChecker::takeStep(LocationSet set, SourceRange action,
                           StringRef role) {
  item->steps.push_back(set);
  return requirePresent(set, action, role);
}

//===----------------------------------------------------------------------===//
// Who knows a name
//===----------------------------------------------------------------------===//

void TeamChecker::offerIntroduction(Diagnostic &error, const Binder *stranger,
                                    const Binder *name) {
  const syntax::Expr *binding = bindings.lookup(name);
  if (!binding)
    return;
  error.note(name->range, "`" + name->name + "` is introduced here to " +
                              showHolders(item->presence.getKnowers(name)) +
                              " only");
  if (!stranger) {
    error.hint("name the locations instead of `all`");
    return;
  }

  // A later name learns it from whoever that name comes from.
  while (stranger->id > name->id && item->presence.getParent(stranger))
    stranger = item->presence.getParent(stranger);
  if (stranger->id > name->id) {
    error.hint(stranger->isLet()
                   ? "`" + stranger->name.str() +
                         "` knows only what all of its candidates know"
                   : "`" + stranger->name.str() +
                         "` knows only what everyone knows who is present "
                         "where its choreography is defined");
    return;
  }

  LocationSet learner = types.getSet(stranger);
  std::string advice = "tell `" + stranger->name.str() + "` the name";
  if (const auto *fork = dyn_cast<syntax::ForkExpr>(binding)) {
    std::string set = extend(fork->told, learner);
    if (fork->told)
      error.fix(advice, fork->told.range, set);
    else
      error.fix(advice, fork->range.after(), " ~> " + set);
  } else if (std::string send =
                 suggestSend(item->presence.getKnowers(name), learner);
             !send.empty()) {
    error.fix(advice, binding->range.after(), send);
  }
}

bool TeamChecker::requireKnows(LocationSet who, const Binder *name,
                               SourceRange action, StringRef need) {
  std::optional<const Binder *> stranger =
      item->presence.findStranger(who, name);
  if (!stranger)
    return true;
  // One introduction mends every such action.
  if (getChoreoFrame().isLost ||
      !item->reportedStrangers.insert({*stranger, name}).second)
    return false;
  std::string subject =
      *stranger ? "`" + (*stranger)->name.str() + "`" : "an outsider";
  offerIntroduction(
      report(Diag::NotIntroduced, action, subject, name->name, need), *stranger,
      name);
  return false;
}

//===----------------------------------------------------------------------===//
// Messages
//===----------------------------------------------------------------------===//

void TeamChecker::checkMessage(const Binder *sender, LocationSet recipients,
                               SourceRange action) {
  LocationSet from = types.getSet(sender);
  if (!takeStep(from, action, "send") ||
      !takeStep(recipients, action, "receive"))
    return;
  for (const Binder *recipient : recipients.getNames())
    if (!requireKnows(from, recipient, action, "it sends to"))
      return;
  requireKnows(recipients, sender, action, "it receives from");
}

const Binder *TeamChecker::pickSender(LocationSet holders) {
  for (const Binder *name : holders.getNames())
    if (name->isLocation())
      return name;
  return nullptr;
}

std::string TeamChecker::suggestSend(LocationSet holders, LocationSet wanted) {
  const Binder *sender = pickSender(holders);
  LocationSet missing = types.filter(
      wanted, [&](const Binder *name) { return !isInside(name, holders); });
  if (!sender || !missing.isFinite() || missing.isEmpty())
    return "";
  return " ~> " + toString(missing) +
         (getOnlyLocation(holders) ? "" : " from " + sender->name.str());
}

void TeamChecker::reportVariableNotHere(const Variable *variable,
                                        SourceRange use, LocationSet where) {
  LocationSet holders = types.getOwners(variable->type);
  LocationSet missing = types.filter(
      where, [&](const Binder *name) { return !isInside(name, holders); });
  Diagnostic &error = report(Diag::NotHereVariable, use, variable->name,
                             showHolders(holders), toString(missing));
  error.note(variable->range, "`" + variable->name + "` has type `" +
                                  show(variable->type) + "`");
  std::string send = suggestSend(holders, where);
  if (send.empty()) {
    if (where.isAll())
      error.hint("only a value at `all` can be used there; compute at " +
                 showHolders(holders) + " instead");
    return;
  }
  // Shadowing a `var` would break its assignments.
  std::string name = variable->name.str();
  std::string let = "let " + name + " = " + name + send + ";";
  if (variable->isMutable || variable->range.begin > item->statement.begin)
    error.hint("send it first: `" + name + send + "`");
  else
    error.fix("send it first: `" + let + "`", item->statement.before(),
              let + " ");
}
