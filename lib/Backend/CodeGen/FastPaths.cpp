// Joins a program with the runtime's fast paths, which ship as bitcode.

#include "../Link/RuntimeFiles.h"
#include "lamfork/Backend/Backend.h"

#include "llvm/IR/Module.h"
#include "llvm/IRReader/IRReader.h"
#include "llvm/Linker/Linker.h"
#include "llvm/Support/SourceMgr.h"
#include "llvm/Target/TargetMachine.h"

using namespace llvm;

static void hide(GlobalObject &object) {
  object.setLinkage(GlobalValue::InternalLinkage);
  object.setComdat(nullptr);
}

/// The runtime finds the program through symbols with its own prefix.
static bool isEntryPoint(const GlobalObject &object) {
  return object.getName().starts_with("lamfork_") ||
         object.getName().starts_with("llvm.");
}

/// Gives all functions the same target, since LLVM inlines only between such.
static void retarget(Function &function) {
  for (StringRef attribute : {"target-cpu", "target-features", "tune-cpu"})
    function.removeFnAttr(attribute);
  function.setDoesNotThrow();
  // Debuggers and profilers unwind through these tables.
  function.setUWTableKind(UWTableKind::Async);
}

Error lamfork::linkFastPaths(Module &module, TargetMachine &target,
                             const BackendOptions &options) {
  Expected<std::string> path = findRuntimeFile("runtime", ".bc", options);
  if (!path)
    return path.takeError();
  SMDiagnostic problem;
  std::unique_ptr<Module> fastPaths =
      getLazyIRFileModule(*path, problem, module.getContext());
  if (!fastPaths)
    return createStringError("cannot read `" + *path +
                             "`: " + problem.getMessage());

  for (Module *part : {&module, fastPaths.get()}) {
    part->setTargetTriple(target.getTargetTriple());
    part->setDataLayout(target.createDataLayout());
  }
  for (Function &function : module)
    if (!function.isDeclaration() && !isEntryPoint(function))
      hide(function);

  // The runtime's variables stay visible, because the archive shares them. Its
  // functions do not: the scheduler must never call a copy with a stack check.
  auto hideFunctions = [](Module &linked, const StringSet<> &imported) {
    for (StringRef name : imported.keys())
      if (Function *function = linked.getFunction(name);
          function && !function->isDeclaration())
        hide(*function);
  };
  if (Linker::linkModules(module, std::move(fastPaths), Linker::LinkOnlyNeeded,
                          hideFunctions))
    return createStringError("the program does not fit the runtime");

  for (Function &function : module)
    if (!function.isDeclaration())
      retarget(function);
  return Error::success();
}
