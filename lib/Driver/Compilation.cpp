// One input on its way from a file to machine code.

#include "Compilation.h"
#include "Files.h"
#include "lamfork/Backend/Backend.h"
#include "lamfork/Backend/Debug/DebugInfo.h"
#include "lamfork/Backend/Export.h"
#include "lamfork/MLIRGen/MLIRGen.h"
#include "lamfork/Pipelines/LLVMPipelines.h"
#include "lamfork/Pipelines/Pipelines.h"
#include "lamfork/Registration/Plugins.h"
#include "lamfork/Registration/Registration.h"

#include "mlir/IR/Verifier.h"
#include "mlir/Parser/Parser.h"
#include "mlir/Pass/PassManager.h"
#include "llvm/AsmParser/LLParser.h"
#include "llvm/IR/Verifier.h"
#include "llvm/Target/TargetMachine.h"

using namespace lamfork;
using llvm::createStringError;
using llvm::Error;
using llvm::Expected;

/// Whether `module` has an op of a dialect that `accepts` takes.
static bool hasDialect(mlir::ModuleOp module,
                       llvm::function_ref<bool(StringRef)> accepts) {
  return module.getBodyRegion()
      .walk<mlir::WalkOrder::PreOrder>([&](mlir::Operation *op) {
        return accepts(op->getName().getDialectNamespace())
                   ? mlir::WalkResult::interrupt()
                   : mlir::WalkResult::advance();
      })
      .wasInterrupted();
}

static bool isChoreography(mlir::ModuleOp module) {
  return hasDialect(module, [](StringRef name) { return name == "chor"; });
}

static bool needsLowering(mlir::ModuleOp module) {
  return hasDialect(module, [](StringRef name) { return name != "llvm"; });
}

static Error verify(const llvm::Module &module, const llvm::Twine &subject) {
  std::string report;
  llvm::raw_string_ostream stream(report);
  if (!llvm::verifyModule(module, &stream))
    return Error::success();
  return createStringError(
      subject + " is not valid LLVM IR: " + StringRef(report).trim());
}

// MLIR's own threads would not have the large stack.
Compilation::Compilation(const Invocation &invocation)
    : invocation(invocation), context(mlir::MLIRContext::Threading::DISABLED) {
  mlir::DialectRegistry registry;
  registerDialects(registry);
  context.appendDialectRegistry(registry);
}

Error Compilation::read() {
  if (Error error = readInput(invocation.input).moveInto(input))
    return error;
  source.requiresMain = invocation.command != Command::Check && !isLibrary();
  return input->kind == InputKind::Source
             ? source.load(*input, invocation.importDirectories)
             : Error::success();
}

Error Compilation::load() {
  if (!input)
    if (Error error = read())
      return error;
  if (Error error = loadPlugins(invocation.passPlugins,
                                invocation.dialectPlugins, context))
    return error;
  if (isLibrary() && (!source.program || source.program->exports.empty()))
    return createStringError("`" + invocation.input + "` has no `export fn`");
  switch (input->kind) {
  case InputKind::Source:
    return loadSource();
  case InputKind::MLIR:
    return loadMLIR();
  case InputKind::LLVMIR:
    return loadLLVMIR();
  }
  llvm_unreachable("unknown kind of input");
}

Error Compilation::loadSource() {
  context.printOpOnDiagnostic(false);
  sourceHandler.emplace(context, source.sources, source.diagnostics);
  module =
      generateModule(context, *source.program, source.sources, isLibrary());
  if (!module || failed(mlir::verify(*module)))
    return source.reportErrors();
  return Error::success();
}

Error Compilation::loadMLIR() {
  irSources.AddNewSourceBuffer(input->toBuffer(), llvm::SMLoc());
  irHandler.emplace(irSources, &context);
  module = mlir::parseSourceFile<mlir::ModuleOp>(irSources, &context);
  return module ? Error::success() : llvm::make_error<ReportedError>();
}

Error Compilation::loadLLVMIR() {
  llvm::SMDiagnostic problem;
  unsigned buffer =
      irSources.AddNewSourceBuffer(input->toBuffer(), llvm::SMLoc());
  StringRef contents = irSources.getMemoryBuffer(buffer)->getBuffer();
  llvmModule = std::make_unique<llvm::Module>(invocation.input, llvmContext);
  llvm::LLParser parser(contents, irSources, problem, llvmModule.get(), nullptr,
                        llvmContext);
  // The upgrade would abort on a module that does not verify.
  if (!parser.Run(/*UpgradeDebugInfo=*/false))
    return verify(*llvmModule, "`" + invocation.input + "`");
  problem.print(nullptr, llvm::errs());
  return llvm::make_error<ReportedError>();
}

std::vector<std::string> Compilation::getInputFiles() const {
  std::vector<std::string> paths =
      source.program ? source.getPaths() : std::vector{input->name};
  if (input->isStandardInput())
    llvm::erase(paths, input->name);
  llvm::append_range(paths, invocation.passPlugins);
  llvm::append_range(paths, invocation.dialectPlugins);
  return paths;
}

Error Compilation::runPasses(mlir::PassManager &passes) {
  return failed(passes.run(*module)) ? source.reportErrors() : Error::success();
}

/// Fails unless the program is at `stage` or before it.
Error Compilation::checkStage(Stage stage) {
  bool isChor = stage == Stage::Chor;
  if (module && (isChor ? isChoreography(*module) : needsLowering(*module)))
    return Error::success();
  return createStringError("`" + invocation.input + "` is past the " +
                           (isChor ? "chor" : "net") + " stage");
}

/// Runs the user's passes for `stage`, whose diagnostics are in MLIR's form.
Error Compilation::runNamedPasses(StringRef pipeline, Stage stage) {
  if (pipeline.empty())
    return Error::success();
  if (Error error = checkStage(stage))
    return error;
  mlir::PassManager passes(&context, mlir::ModuleOp::getOperationName(),
                           mlir::PassManager::Nesting::Implicit);
  if (Error error = addNamedPasses(pipeline, passes))
    return error;
  mlir::SourceMgrDiagnosticHandler handler(irSources, &context);
  return succeeded(passes.run(*module)) ? Error::success()
                                        : llvm::make_error<ReportedError>();
}

Error Compilation::project(const ChorEPPOptions &options) {
  if (Error error = runNamedPasses(invocation.chorPasses, Stage::Chor))
    return error;
  if (!module || !isChoreography(*module))
    return runNamedPasses(invocation.netPasses, Stage::Net);
  mlir::PassManager passes(&context);
  if (!options.checkOnly && invocation.backend.optLevel > 0)
    pipelines::buildChorOptimizationPipeline(passes, options.remarks);
  passes.addPass(createChorEPP(options));
  if (Error error = runPasses(passes); error || options.checkOnly)
    return error;
  return runNamedPasses(invocation.netPasses, Stage::Net);
}

Expected<std::string> Compilation::emitMLIR(Stage stage) {
  if (Error error = checkStage(stage))
    return error;
  if (Error error = stage == Stage::Chor
                        ? runNamedPasses(invocation.chorPasses, stage)
                        : project({.remarks = invocation.remarks}))
    return error;
  std::string text;
  llvm::raw_string_ostream stream(text);
  module->print(stream, mlir::OpPrintingFlags().enableDebugInfo());
  return text;
}

Error Compilation::lowerToLLVMIR() {
  if (Error error = project({.remarks = invocation.remarks});
      error || llvmModule)
    return error;
  const BackendOptions &options = invocation.backend;
  if (needsLowering(*module)) {
    mlir::PassManager passes(&context);
    using pipelines::Debugging;
    pipelines::buildNetToLLVMPipeline(passes,
                                      !options.debugInfo ? Debugging::Off
                                      : options.optLevel == 0
                                          ? Debugging::Unoptimized
                                          : Debugging::Optimized,
                                      invocation.remarks);
#ifdef NDEBUG
    // Verifying takes longer than most passes, and LLVM verifies the result.
    passes.enableVerifier(input->kind != InputKind::Source);
#endif
    if (Error error = runPasses(passes))
      return error;
  }
  if (options.debugInfo)
    attachDebugInfo(*module, options.optLevel > 0);
  llvmModule = exportToLLVMIR(*module, llvmContext);
  if (!llvmModule)
    return source.reportErrors();
  return verify(*llvmModule, "the lowered program");
}

Expected<std::string> Compilation::emit(Stage stage) {
  if (stage < Stage::LLVM)
    return emitMLIR(stage);

  const BackendOptions &options = invocation.backend;
  std::unique_ptr<llvm::TargetMachine> target;
  if (Error error = createTargetMachine(options).moveInto(target))
    return error;
  if (Error error = lowerToLLVMIR())
    return error;
  const llvm::Function *entry = llvmModule->getFunction("lamfork_main");
  if (stage == Stage::Program && (!entry || entry->isDeclaration()))
    return createStringError("`" + invocation.input +
                             "` is no program: it lacks a main choreography");
  if (Error error = linkFastPaths(*llvmModule, *target, options))
    return error;
  // Names only help those who read the IR.
  llvmContext.setDiscardValueNames(stage != Stage::LLVM);
  pipelines::optimize(*llvmModule, *target, options);

  if (stage == Stage::LLVM) {
    markAsUnchecked(*llvmModule);
    std::string text;
    llvm::raw_string_ostream(text) << *llvmModule;
    return text;
  }
  pipelines::prepareForCodeGeneration(*llvmModule, *target, options);
  auto object = emitObject(*llvmModule, *target, options);
  if (!object)
    return object.takeError();
  return std::string(object->begin(), object->end());
}
