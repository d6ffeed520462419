// The layer of the checker that knows who may act, and who knows whom.

#ifndef LAMFORK_LIB_SEMA_CHECK_TEAMCHECKER_H
#define LAMFORK_LIB_SEMA_CHECK_TEAMCHECKER_H

#include "Check/TypeResolver.h"

namespace lamfork::sema {

class TeamChecker : public TypeResolver {
public:
  using TypeResolver::TypeResolver;

protected:
  Frame &getChoreoFrame();
  static std::string showHolders(LocationSet holders);
  void offerTeam(Diagnostic &error, LocationSet missing);
  /// `role` completes "`B` would have to ...".
  bool requirePresent(LocationSet set, SourceRange action, StringRef role);
  /// Requires presence, and notes a step for `notify all`.
  bool takeStep(LocationSet set, SourceRange action, StringRef role);
  /// `need` completes "`B` does not know `w`, which ...".
  bool requireKnows(LocationSet who, const Binder *name, SourceRange action,
                    StringRef need);
  void offerIntroduction(Diagnostic &error, const Binder *stranger,
                         const Binder *name);
  void checkMessage(const Binder *sender, LocationSet recipients,
                    SourceRange action);
  /// ` ~> S from l` for a send that would bring a value from `holders` to
  /// `wanted`, or empty if there is none.
  std::string suggestSend(LocationSet holders, LocationSet wanted);
  void reportVariableNotHere(const Variable *variable, SourceRange use,
                             LocationSet where);

  /// A holder that is one location, or null.
  static const Binder *pickSender(LocationSet holders);

  /// The statements that bind threads and `let loc` or `let locset` names.
  llvm::DenseMap<const Binder *, const syntax::Expr *> bindings;
};

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_TEAMCHECKER_H
