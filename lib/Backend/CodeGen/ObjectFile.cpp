// Runs LLVM's code generator, for a large program on all cores.

#include "Parts.h"
#include "lamfork/Backend/Backend.h"
#include "lamfork/Backend/Passes.h"

#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/LegacyPassManager.h"
#include "llvm/IR/Module.h"
#include "llvm/Object/ObjectFile.h"
#include "llvm/Support/Endian.h"
#include "llvm/Support/Threading.h"
#include "llvm/Target/TargetMachine.h"

#include <atomic>
#include <pthread.h>

using namespace llvm;
using namespace lamfork;

static constexpr StringLiteral missingChecksWarning =
    ".warning \"this code has no stack checks and may overrun a thread's "
    "stack; `lamfork build` adds them\"\n";

void lamfork::markAsUnchecked(Module &module) {
  if (!StringRef(module.getModuleInlineAsm()).contains(missingChecksWarning))
    module.appendModuleInlineAsm(missingChecksWarning);
}

static void removeUncheckedMark(Module &module) {
  auto [before, after] =
      StringRef(module.getModuleInlineAsm()).split(missingChecksWarning);
  module.setModuleInlineAsm((before + after).str());
}

namespace {

/// The frame of a function with a stack check.
struct Frame {
  uint64_t tableIndex;
  uint64_t bytes;
};

struct MachineCode {
  SmallVector<char, 0> object;
  std::vector<Frame> frames;
};

/// Collects the frames, which LLVM reports as warnings.
struct FrameRecorder : DiagnosticHandler {
  explicit FrameRecorder(std::vector<Frame> &frames) : frames(frames) {}

  bool handleDiagnostics(const DiagnosticInfo &diagnostic) override {
    const auto *frame = dyn_cast<DiagnosticInfoStackSize>(&diagnostic);
    StringRef attribute = InsertStackChecksPass::indexAttribute;
    if (frame && frame->getFunction().hasFnAttribute(attribute))
      frames.push_back(
          {frame->getFunction().getFnAttributeAsParsedInteger(attribute),
           frame->getStackSize()});
    return frame != nullptr;
  }

  std::vector<Frame> &frames;
};

} // namespace

static Error generate(Module &module, TargetMachine &target,
                      MachineCode &code) {
  raw_svector_ostream stream(code.object);
  legacy::PassManager passes;
  if (target.addPassesToEmitFile(passes, stream, nullptr,
                                 CodeGenFileType::ObjectFile))
    return createStringError("LLVM cannot write object files for this CPU");
  LLVMContext &context = module.getContext();
  context.setDiagnosticHandler(std::make_unique<FrameRecorder>(code.frames));
  passes.run(module);
  bool failed = context.getDiagHandlerPtr()->HasErrors;
  context.setDiagnosticHandler(std::make_unique<DiagnosticHandler>());
  return failed ? createStringError("LLVM cannot generate code for the program")
                : Error::success();
}

/// Adds the frames to the table of the stack checks, which is in `object`.
static Error addFrames(MutableArrayRef<char> object, ArrayRef<Frame> frames) {
  if (frames.empty())
    return Error::success();
  auto file = object::ObjectFile::createObjectFile(
      MemoryBufferRef(StringRef(object.data(), object.size()), ""));
  if (!file)
    return file.takeError();
  for (const object::SectionRef &section : (*file)->sections()) {
    if (expectedToOptional(section.getName()) !=
        InsertStackChecksPass::tableSection)
      continue;
    Expected<StringRef> contents = section.getContents();
    if (!contents)
      return contents.takeError();
    auto *table = reinterpret_cast<support::unaligned_uint64_t *>(
        &object[contents->data() - object.data()]);
    for (const Frame &frame : frames) {
      assert(frame.tableIndex < contents->size() / sizeof *table);
      table[frame.tableIndex] += frame.bytes;
    }
    return Error::success();
  }
  return createStringError("the object file lacks its table of frames");
}

static Error generatePart(const ModuleParts &parts, unsigned part,
                          BackendOptions options, MachineCode &code) {
  if (parts.isHuge(part))
    options.optLevel = 0;
  LLVMContext context;
  std::unique_ptr<Module> module;
  std::unique_ptr<TargetMachine> target;
  if (Error error = parts.load(part, context).moveInto(module))
    return error;
  if (Error error = createTargetMachine(options).moveInto(target))
    return error;
  return generate(*module, *target, code);
}

/// Runs `work` here and on up to `count - 1` more threads. llvm::thread would
/// abort where a limit allows no more of them.
static void runOnThreads(unsigned count, function_ref<void()> work) {
  constexpr size_t stackBytes = size_t{64} << 20;
  auto run = [](void *argument) -> void * {
    (*static_cast<function_ref<void()> *>(argument))();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stackBytes);
  std::vector<pthread_t> threads;
  for (pthread_t thread; threads.size() + 1 < count &&
                         pthread_create(&thread, &attributes, run, &work) == 0;)
    threads.push_back(thread);
  pthread_attr_destroy(&attributes);
  work();
  for (pthread_t thread : threads)
    pthread_join(thread, nullptr);
}

static Expected<SmallVector<char, 0>>
generateInParts(const ModuleParts &parts, const BackendOptions &options) {
  std::vector<MachineCode> codes(parts.size());
  std::vector<std::string> problems(parts.size());
  std::atomic<unsigned> next = 0;
  unsigned cores = hardware_concurrency().compute_thread_count();
  runOnThreads(std::min(cores, parts.size()), [&] {
    for (unsigned part = next++; part < parts.size(); part = next++)
      problems[part] =
          toString(generatePart(parts, part, options, codes[part]));
  });

  SmallVector<StringRef> objects;
  for (auto [code, problem] : zip_equal(codes, problems)) {
    if (!problem.empty())
      return createStringError(problem);
    if (Error error = addFrames(codes.front().object, code.frames))
      return error;
    objects.emplace_back(code.object.data(), code.object.size());
  }
  return joinObjects(objects);
}

Expected<SmallVector<char, 0>>
lamfork::emitObject(Module &module, TargetMachine &target,
                    const BackendOptions &options) {
  removeUncheckedMark(module);
  // Only a program knows at link time where its thread-local variables lie.
  if (options.library != LibraryKind::None)
    for (GlobalVariable &variable : module.globals())
      if (variable.isThreadLocal())
        variable.setThreadLocalMode(GlobalValue::InitialExecTLSModel);
  if (ModuleParts parts(module); parts.size() > 1)
    return generateInParts(parts, options);
  MachineCode code;
  if (Error error = generate(module, target, code))
    return error;
  if (Error error = addFrames(code.object, code.frames))
    return error;
  return std::move(code.object);
}
