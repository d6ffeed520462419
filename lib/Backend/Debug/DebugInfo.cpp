// Derives debug information from the source locations of the LLVM dialect.

#include "lamfork/Backend/Debug/DebugInfo.h"

#include "Marks.h"
#include "lamfork/Conversion/LamToLLVM/LamToLLVM.h"
#include "lamfork/Runtime/ObjectModel.h"

#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/Dominance.h"
#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/Support/FileSystem.h"

#include <deque>

using namespace mlir;
using namespace mlir::LLVM;
using namespace lamfork;

static constexpr StringLiteral printers =
#include "Printers.inc"
    ;

/// Each variable opens a scope, and tools recurse over them.
static constexpr unsigned maxScopeDepth = 500;

namespace {

/// A variable is visible in the ops that its first mark dominates.
struct Scope {
  const Scope *parent;
  DILocalScopeAttr attribute;
  unsigned depth = 0;
  DILocalVariableAttr variable = {};
  Value slot = {};
};

class DebugInfoBuilder {
public:
  DebugInfoBuilder(ModuleOp module, bool optimized);

  void describe(LLVMFuncOp function);
  void finish();

private:
  DIFileAttr fileOf(FileLineColRange place) {
    return DIFileAttr::get(context, place.getFilename(), directory);
  }
  DISubprogramAttr createSubprogram(LLVMFuncOp function,
                                    FileLineColRange place);
  Location placeIn(DILocalScopeAttr scope, Location location);
  const Scope *describeBlock(Block &block, const Scope *scope);
  const Scope *declare(CallOp call, const Mark &mark, DITypeAttr type,
                       const Scope *scope);
  const Scope *replaceMark(CallOp call, DITypeAttr type, const Scope *scope);

  ModuleOp module;
  MLIRContext *context;
  bool optimized;
  SmallString<128> directory;
  DICompileUnitAttr unit;
  /// The type that each instance of the empty function takes.
  DenseMap<StringRef, DITypeAttr> markedTypes;

  // Of the current function.
  DISubprogramAttr subprogram;
  std::deque<Scope> scopes;
  DenseSet<unsigned> parameters;
};

} // namespace

DebugInfoBuilder::DebugInfoBuilder(ModuleOp module, bool optimized)
    : module(module), context(module.getContext()), optimized(optimized) {
  if (llvm::sys::fs::current_path(directory))
    directory = ".";
  for (auto function : module.getOps<LLVMFuncOp>())
    if (auto typed = dyn_cast<FusedLocWith<DITypeAttr>>(function.getLoc()))
      markedTypes[function.getSymName()] = typed.getMetadata();
}

/// A symbol is the source's name, with a prefix that keeps it apart from C's
/// names and suffixes that tell its instances apart. A breakpoint on the name
/// is for every instance, but not for the code that was cut out of one.
static std::string sourceName(LLVMFuncOp function) {
  StringRef symbol = function.getSymName();
  symbol.consume_front(privateSymbolPrefix);
  std::string name = symbol.split('.').first.str();
  for (StringRef suffix : {".fork", ".lambda", ".entry"})
    if (symbol.contains(suffix))
      name += suffix;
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
Location DebugInfoBuilder::placeIn(DILocalScopeAttr scope, Location location) {
  StringAttr file = subprogram.getFile().getName();
  auto place = location->findInstanceOf<FileLineColRange>();
  Location point =
      place ? FileLineColLoc::get(place.getFilename(), place.getStartLine(),
                                  place.getStartColumn())
            : FileLineColLoc::get(file, 0, 0);
  if (place && place.getFilename() != file)
    scope = DILexicalBlockFileAttr::get(scope, fileOf(place), 0);
  return FusedLoc::get(context, point, scope);
}

/// Gives the variable room for the words that `call` passes after the fiber.
const Scope *DebugInfoBuilder::declare(CallOp call, const Mark &mark,
                                       DITypeAttr type, const Scope *scope) {
  auto place = call.getLoc()->findInstanceOf<FileLineColRange>();
  unsigned line = place ? place.getStartLine() : 0;
  bool isParameter = mark.parameter != 0 && scope->depth == 0 &&
                     parameters.insert(mark.parameter).second;
  Scope &inner =
      scopes.emplace_back(Scope{scope, scope->attribute, scope->depth});
  // Equal attributes would be one scope, so each has its number as its column.
  if (!isParameter && inner.depth < maxScopeDepth) {
    inner.attribute = DILexicalBlockAttr::get(
        scope->attribute, subprogram.getFile(), line, scopes.size());
    ++inner.depth;
  }
  inner.variable = DILocalVariableAttr::get(
      inner.attribute, mark.name, subprogram.getFile(), line,
      isParameter ? mark.parameter : 0, 0, type, DIFlags::Zero);

  auto entry = ImplicitLocOpBuilder::atBlockBegin(
      UnknownLoc::get(context), &call->getParentRegion()->front());
  inner.slot = AllocaOp::create(
      entry, entry.getType<LLVMPointerType>(),
      LLVMArrayType::get(entry.getI64Type(), call.getArgOperands().size() - 1),
      ConstantOp::create(entry, entry.getI64IntegerAttr(1)), wordBytes);
  DbgDeclareOp::create(entry, placeIn(inner.attribute, call.getLoc()),
                       inner.slot, inner.variable);
  return &inner;
}

/// Returns the scope of what follows.
const Scope *DebugInfoBuilder::replaceMark(CallOp call, DITypeAttr type,
                                           const Scope *scope) {
  if (std::optional<Mark> mark = Mark::decode(call.getLoc())) {
    const Scope *owner = mark->isAssignment ? scope : nullptr;
    while (owner &&
           (!owner->variable || owner->variable.getName() != mark->name))
      owner = owner->parent;
    if (!owner || owner->variable.getType() != type)
      owner = scope = declare(call, *mark, type, scope);
    // Without a line, the stores of parameters belong to the prologue.
    ImplicitLocOpBuilder builder(UnknownLoc::get(context), call);
    for (auto [index, word] :
         llvm::enumerate(call.getArgOperands().drop_front()))
      StoreOp::create(builder, word,
                      GEPOp::create(builder, owner->slot.getType(),
                                    builder.getI64Type(), owner->slot,
                                    ArrayRef<GEPArg>{int32_t(index)}));
  }
  call.erase();
  return scope;
}

const Scope *DebugInfoBuilder::describeBlock(Block &block, const Scope *scope) {
  for (Operation &op : llvm::make_early_inc_range(block)) {
    auto call = dyn_cast<CallOp>(op);
    if (DITypeAttr type =
            call ? markedTypes.lookup(call.getCallee().value_or("")) : nullptr)
      scope = replaceMark(call, type, scope);
    else
      op.setLoc(placeIn(scope->attribute, op.getLoc()));
  }
  return scope;
}

void DebugInfoBuilder::describe(LLVMFuncOp function) {
  auto place = function.getLoc()->findInstanceOf<FileLineColRange>();
  if (function.isExternal() || !place ||
      function.getLoc()->findInstanceOf<FusedLocWith<DISubprogramAttr>>())
    return;
  subprogram = createSubprogram(function, place);
  function->setLoc(FusedLoc::get(context, function.getLoc(), subprogram));
  scopes.assign(1, {nullptr, subprogram});
  parameters.clear();
  Region &body = function.getBody();
  if (body.hasOneBlock()) {
    describeBlock(body.front(), &scopes.front());
    return;
  }

  DominanceInfo dominance;
  SmallVector<std::pair<DominanceInfoNode *, const Scope *>> pending = {
      {dominance.getRootNode(&body), &scopes.front()}};
  while (!pending.empty()) {
    auto [node, scope] = pending.pop_back_val();
    scope = describeBlock(*node->getBlock(), scope);
    for (DominanceInfoNode *child : node->children())
      pending.emplace_back(child, scope);
  }
  for (Block &block : body)
    if (!dominance.isReachableFromEntry(&block))
      describeBlock(block, &scopes.front());
}

/// The runtime looks for `lamfork_debug_build`, and its type keeps the types
/// that others only name.
void DebugInfoBuilder::finish() {
  auto types =
      dyn_cast_if_present<DITypeAttr>(module->removeAttr(namedTypesAttrName));
  StringRef name = "lamfork_debug_build";
  if (!unit || module.lookupSymbol(name))
    return;
  auto builder = ImplicitLocOpBuilder::atBlockEnd(UnknownLoc::get(context),
                                                  module.getBody());
  auto flag =
      GlobalOp::create(builder, builder.getI64Type(), /*isConstant=*/true,
                       Linkage::Weak, name, builder.getI64IntegerAttr(0));
  if (types)
    flag.setDbgExprsAttr(
        builder.getArrayAttr({DIGlobalVariableExpressionAttr::get(
            context,
            DIGlobalVariableAttr::get(context, unit, flag.getSymNameAttr(), {},
                                      unit.getFile(), 0, types,
                                      /*isLocalToUnit=*/false,
                                      /*isDefined=*/true, 0),
            DIExpressionAttr::get(context))}));

  // An entry that starts with 4 is a line with a name, and then Python.
  std::string script = ("\4lamfork-printers\n" + printers).str() + '\0';
  auto global = GlobalOp::create(
      builder, LLVMArrayType::get(builder.getI8Type(), script.size()),
      /*isConstant=*/true, Linkage::Weak, "lamfork_gdb_script",
      builder.getStringAttr(script), /*alignment=*/1);
  global.setSection(".debug_gdb_scripts");

  // Both must outlive the linker's collection of unused sections.
  Type pointer = builder.getType<LLVMPointerType>();
  auto used = GlobalOp::create(builder, LLVMArrayType::get(pointer, 2),
                               /*isConstant=*/false, Linkage::Appending,
                               "llvm.used", Attribute());
  used.setSection("llvm.metadata");
  builder.createBlock(&used.getInitializerRegion());
  Value list = PoisonOp::create(builder, used.getType());
  for (auto [index, kept] : llvm::enumerate(std::array{flag, global}))
    list =
        InsertValueOp::create(builder, list, AddressOfOp::create(builder, kept),
                              ArrayRef<int64_t>{int64_t(index)});
  ReturnOp::create(builder, list);
}

void lamfork::attachDebugInfo(ModuleOp module, bool optimized) {
  DebugInfoBuilder builder(module, optimized);
  for (auto function : module.getOps<LLVMFuncOp>())
    builder.describe(function);
  builder.finish();
}
