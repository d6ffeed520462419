// Derives debug information from the source locations of the LLVM dialect.

#include "lamfork/Backend/Export.h"
#include "lamfork/Conversion/LamToLLVM/LamToLLVM.h"

#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/BuiltinOps.h"
#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/Support/FileSystem.h"

using namespace mlir;
using namespace mlir::LLVM;

namespace {

class DebugInfoBuilder {
public:
  DebugInfoBuilder(MLIRContext *context, bool optimized)
      : context(context), optimized(optimized) {
    if (llvm::sys::fs::current_path(directory))
      directory = ".";
  }

  void describe(LLVMFuncOp function);

private:
  DIFileAttr fileOf(FileLineColRange place) {
    return DIFileAttr::get(context, place.getFilename(), directory);
  }
  DISubprogramAttr createSubprogram(LLVMFuncOp function,
                                    FileLineColRange place);
  Location placeIn(DISubprogramAttr scope, Location location);

  MLIRContext *context;
  bool optimized;
  SmallString<128> directory;
  DICompileUnitAttr unit;
};

} // namespace

/// A symbol is the source's name, with a prefix that keeps it apart from C's
/// names and suffixes that tell its instances apart.
static StringRef sourceName(LLVMFuncOp function) {
  StringRef name = function.getSymName();
  name.consume_front(lamfork::privateSymbolPrefix);
  return name;
}

DISubprogramAttr DebugInfoBuilder::createSubprogram(LLVMFuncOp function,
                                                    FileLineColRange place) {
  DIFileAttr file = fileOf(place);
  auto newIdentity = [&] {
    return DistinctAttr::create(UnitAttr::get(context));
  };
  if (!unit)
    unit = DICompileUnitAttr::get(newIdentity(), llvm::dwarf::DW_LANG_C, file,
                                  StringAttr::get(context, "lamfork"),
                                  optimized, DIEmissionKind::Full);
  DISubprogramFlags flags = DISubprogramFlags::Definition;
  if (optimized)
    flags = flags | DISubprogramFlags::Optimized;
  return DISubprogramAttr::get(
      context, newIdentity(), unit, file,
      StringAttr::get(context, sourceName(function)),
      /*linkageName=*/{}, file, place.getStartLine(), place.getStartLine(),
      flags, DISubroutineTypeAttr::get(context, llvm::dwarf::DW_CC_normal, {}),
      /*retainedNodes=*/{}, /*annotations=*/{});
}

/// DWARF has points where the source has ranges, and takes a line's file from
/// its scope, so code that was inlined from another file needs a scope.
Location DebugInfoBuilder::placeIn(DISubprogramAttr scope, Location location) {
  auto place = location->findInstanceOf<FileLineColRange>();
  if (!place)
    return FileLineColLoc::get(scope.getFile().getName(), 0, 0);
  Location point = FileLineColLoc::get(
      place.getFilename(), place.getStartLine(), place.getStartColumn());
  if (place.getFilename() == scope.getFile().getName())
    return point;
  return FusedLoc::get(context, point,
                       DILexicalBlockFileAttr::get(scope, fileOf(place), 0));
}

void DebugInfoBuilder::describe(LLVMFuncOp function) {
  auto place = function.getLoc()->findInstanceOf<FileLineColRange>();
  if (function.isExternal() || !place ||
      function.getLoc()->findInstanceOf<FusedLocWith<DISubprogramAttr>>())
    return;
  DISubprogramAttr scope = createSubprogram(function, place);
  function.walk(
      [&](Operation *op) { op->setLoc(placeIn(scope, op->getLoc())); });
  function->setLoc(FusedLoc::get(context, function.getLoc(), scope));
}

void lamfork::attachDebugInfo(ModuleOp module, bool optimized) {
  DebugInfoBuilder builder(module.getContext(), optimized);
  for (auto function : module.getOps<LLVMFuncOp>())
    builder.describe(function);
}
