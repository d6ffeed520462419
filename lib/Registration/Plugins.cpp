// Passes and dialects from shared libraries.

#include "lamfork/Registration/Plugins.h"

#include "lamfork/Registration/Registration.h"

#include "mlir/IR/DialectRegistry.h"
#include "mlir/IR/MLIRContext.h"
#include "mlir/Pass/PassManager.h"
#include "mlir/Pass/PassRegistry.h"
#include "mlir/Tools/Plugins/DialectPlugin.h"
#include "mlir/Tools/Plugins/PassPlugin.h"
#include "llvm/Support/FileSystem.h"

#include <mutex>

using namespace mlir;
using llvm::Error;
using llvm::Expected;

/// The loader would look for a bare name among the system's libraries only.
static std::string toLoaderPath(const std::string &path) {
  bool isBare = !StringRef(path).contains('/') && llvm::sys::fs::exists(path);
  return isBare ? "./" + path : path;
}

Error lamfork::loadPlugins(ArrayRef<std::string> passPlugins,
                           ArrayRef<std::string> dialectPlugins,
                           MLIRContext &context) {
  DialectRegistry registry;
  for (const std::string &path : dialectPlugins) {
    Expected<DialectPlugin> plugin = DialectPlugin::load(toLoaderPath(path));
    if (!plugin)
      return plugin.takeError();
    plugin->registerDialectRegistryCallbacks(registry);
  }
  context.appendDialectRegistry(registry);
  for (const std::string &path : passPlugins) {
    Expected<PassPlugin> plugin = PassPlugin::load(toLoaderPath(path));
    if (!plugin)
      return plugin.takeError();
    plugin->registerPassRegistryCallbacks();
  }
  return Error::success();
}

Error lamfork::addNamedPasses(StringRef pipeline, OpPassManager &passes) {
  static std::once_flag once;
  std::call_once(once, registerPasses);
  // Left as it is, that would run the passes on the modules inside the module.
  if (StringRef inner = pipeline.trim();
      inner.consume_front("builtin.module(") && inner.consume_back(")"))
    pipeline = inner;
  std::string report;
  llvm::raw_string_ostream stream(report);
  if (succeeded(parsePassPipeline(pipeline, passes, stream)))
    return Error::success();
  return llvm::createStringError("cannot read the pipeline `" + pipeline +
                                 "`:\n" + StringRef(report).rtrim());
}
