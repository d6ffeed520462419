// The top layer of the checker, which goes through the items of a program.

#ifndef LAMFORK_LIB_SEMA_CHECK_PROGRAMCHECKER_H
#define LAMFORK_LIB_SEMA_CHECK_PROGRAMCHECKER_H

#include "Check/ChoreoChecker.h"

namespace lamfork::sema {

class ProgramChecker : public ChoreoChecker {
public:
  using ChoreoChecker::ChoreoChecker;

  void run(const SourceFile &mainFile);

private:
  /// An item, and its declaration if it has one.
  struct DeclaredItem {
    const syntax::Item *syntax;
    Symbol symbol;
    Decl *decl;
  };

  void declareBuiltins();
  bool declareGlobal(Namespace space, syntax::Name name, Symbol symbol);
  DeclaredItem declareItem(const syntax::Item *syntax);
  TypeDecl *declareData(const syntax::DataItem *syntax);
  void resolveHead(const DeclaredItem &declared);
  void resolveSignature(const DeclaredItem &declared);
  void resolveFields(const syntax::DataItem *syntax, const TypeDecl *decl);
  void resolveFunction(const syntax::FunctionItem *syntax, FunctionDecl *decl);
  void checkBody(const DeclaredItem &declared);
  void checkFunctionBody(const syntax::FunctionItem *syntax,
                         FunctionDecl *decl);
  void findMain(const SourceFile &mainFile);

  /// The names that each signature declares for its body.
  llvm::DenseMap<const Decl *, Namespaces> signatureScopes;
};

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_PROGRAMCHECKER_H
