// Chooses the machine that code is generated for.

#include "lamfork/Backend/Backend.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/MC/MCSubtargetInfo.h"
#include "llvm/MC/TargetRegistry.h"
#include "llvm/Support/TargetSelect.h"
#include "llvm/Target/TargetMachine.h"
#include "llvm/TargetParser/Host.h"
#include "llvm/TargetParser/SubtargetFeature.h"

#include <mutex>

using namespace llvm;

static std::string hostFeatures() {
  SubtargetFeatures features;
  for (const auto &[name, present] : sys::getHostCPUFeatures())
    features.AddFeature(name, present);
  return features.getString();
}

/// LLVM aborts on a CPU that it does not know or that has only 32 bits.
static bool isUsableCPU(const Target &target, const Triple &triple,
                        StringRef cpu) {
  auto describe = [&](StringRef name) {
    return std::unique_ptr<MCSubtargetInfo>(
        target.createMCSubtargetInfo(triple, name, ""));
  };
  return describe("")->isCPUStringValid(cpu) &&
         (!triple.isX86() || describe(cpu)->checkFeatures("+64bit"));
}

Expected<std::unique_ptr<TargetMachine>>
lamfork::createTargetMachine(const BackendOptions &options) {
  static std::once_flag once;
  std::call_once(once, [] {
    InitializeNativeTarget();
    InitializeNativeTargetAsmPrinter();
    InitializeNativeTargetAsmParser();
  });

  Triple triple(sys::getProcessTriple());
  std::string problem;
  const Target *target = TargetRegistry::lookupTarget(triple, problem);
  if (!target)
    return createStringError(problem);

  std::string cpu = options.cpu;
  std::string features;
  if (cpu == "native") {
    cpu = sys::getHostCPUName();
    features = hostFeatures();
  } else if (cpu.empty()) {
    cpu = "generic";
  } else if (!isUsableCPU(*target, triple, cpu)) {
    return createStringError("`" + cpu + "` is not a CPU of the " +
                             triple.getArchName() + " architecture");
  }

  TargetOptions targetOptions;
  // The language promises the same floating-point results on every CPU.
  targetOptions.AllowFPOpFusion = FPOpFusion::Strict;
  targetOptions.UseInitArray = true;
  return std::unique_ptr<TargetMachine>(target->createTargetMachine(
      triple, cpu, features, targetOptions, Reloc::PIC_, std::nullopt,
      *CodeGenOpt::getLevel(options.optLevel)));
}
