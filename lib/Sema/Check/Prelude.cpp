// Tracks which items of the prelude a program reaches. Only those have their
// bodies checked, so a larger prelude costs a small program little.

#include "Check/Prelude.h"

using namespace lamfork;
using namespace lamfork::sema;

bool sema::isPreludeType(const Type *type, StringRef name) {
  const auto *nominal = dyn_cast<NominalType>(type);
  return nominal && nominal->decl->isPrelude && nominal->decl->name == name;
}

const FunctionDecl *sema::getPreludeFunction(Context &ctx,
                                             const llvm::Twine &name) {
  const FunctionDecl *decl = ctx.program.preludeFunctions.lookup(name.str());
  if (!decl)
    llvm::report_fatal_error("the prelude has no function " + name,
                             /*gen_crash_diag=*/false);
  return decl;
}

void sema::noteNeed(Context &ctx, const Decl *used) {
  if (!used || !used->isPrelude)
    return;
  const Decl *user = ctx.item->decl;
  if (user && user->isPrelude && !ctx.reached.contains(user))
    ctx.leadsTo[user].push_back(used);
  else
    ctx.reached.insert(used);
}

void sema::findStructuralFunctions(Context &ctx, TypeDecl *decl) {
  auto findFor = [&](StringRef operation) {
    const FunctionDecl *function = ctx.program.preludeFunctions.lookup(
        ("_" + operation + decl->name).str());
    if (function)
      ctx.leadsTo[decl].push_back(function);
    return function;
  };
  decl->structural = {findFor("compare"),      findFor("equal"),
                      findFor("compareTotal"), findFor("equalTotal"),
                      findFor("hash"),         findFor("format")};
}

void sema::dropUnreached(Context &ctx) {
  Program &program = ctx.program;
  auto isUnreached = [&](const Decl *decl) {
    return decl->isPrelude && !ctx.reached.contains(decl);
  };
  for (const FunctionDecl *function : program.functions)
    if (isUnreached(function))
      program.preludeFunctions.erase(function->name);
  llvm::erase_if(program.functions, isUnreached);
  llvm::erase_if(program.constants, isUnreached);
  llvm::erase_if(program.choreographies, isUnreached);
  llvm::erase_if(program.typeDecls, isUnreached);
}
