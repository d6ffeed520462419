// lamfork's passes on LLVM IR. Backend/Passes/Plugin.cpp names them for `opt`.

#ifndef LAMFORK_BACKEND_PASSES_H
#define LAMFORK_BACKEND_PASSES_H

#include "llvm/IR/PassManager.h"
#include "llvm/Transforms/Scalar/LoopPassManager.h"

namespace lamfork {

/// Turns a long run of constant stores into one copy from read-only data, so
/// that a table costs the optimiser nothing.
struct CopyConstantTablesPass : llvm::PassInfoMixin<CopyConstantTablesPass> {
  llvm::PreservedAnalyses run(llvm::Module &module,
                              llvm::ModuleAnalysisManager &analyses);
};

/// Marks the functions that are too long to optimise, since parts of LLVM take
/// quadratic time. One of thousands of statements is a table or a script, and
/// its time goes into what it calls.
struct SkipHugeFunctionsPass : llvm::PassInfoMixin<SkipHugeFunctionsPass> {
  llvm::PreservedAnalyses run(llvm::Module &module,
                              llvm::ModuleAnalysisManager &analyses);
};

/// Forbids the inlining that would only cost time to compile: of the runtime's
/// fast paths where no loop or recursion leads, and of anything into a function
/// that has grown enough. LLVM's inliner looks only at the callee's size.
struct LimitInliningPass : llvm::PassInfoMixin<LimitInliningPass> {
  llvm::PreservedAnalyses run(llvm::Module &module,
                              llvm::ModuleAnalysisManager &analyses);
};

/// In a large program, marks the functions that have no loop and that none
/// leads to, and those of thousands of blocks, so that the later passes and the
/// code generator take little time on them.
struct SkipColdFunctionsPass : llvm::PassInfoMixin<SkipColdFunctionsPass> {
  llvm::PreservedAnalyses run(llvm::Module &module,
                              llvm::ModuleAnalysisManager &analyses);
};

/// Unrolls recursion a few levels, which LLVM's inliner never does. Programs
/// without cut-offs spend their time in tiny recursive functions, where the
/// call, its stack check and the saving of registers cost more than the work.
class InlineRecursionPass : public llvm::PassInfoMixin<InlineRecursionPass> {
public:
  InlineRecursionPass() = default;
  /// `cleanup` is run on each function that has changed.
  explicit InlineRecursionPass(llvm::FunctionPassManager cleanup)
      : cleanup(std::move(cleanup)) {}

  llvm::PreservedAnalyses run(llvm::Module &module,
                              llvm::ModuleAnalysisManager &analyses);

private:
  llvm::FunctionPassManager cleanup;
};

/// Moves the rare calls of a loop, such as the copy before an update, into an
/// outer loop. What is left calls nothing, so LLVM can keep its loads outside.
struct SplitRarePathsPass : llvm::PassInfoMixin<SplitRarePathsPass> {
  llvm::PreservedAnalyses run(llvm::Function &function,
                              llvm::FunctionAnalysisManager &analyses);
};

/// Gives a loop a twin without the checks that can be made before it for all
/// rounds at once. If one of them would fail, the original runs, and so reports
/// the error in the right round.
struct HoistChecksPass : llvm::PassInfoMixin<HoistChecksPass> {
  llvm::PreservedAnalyses run(llvm::Function &function,
                              llvm::FunctionAnalysisManager &analyses);
};

/// A function may call itself through a closure that only forwards the call. If
/// LLVM inlines the function into that closure, rather than the converse, the
/// recursion stays indirect and cannot be unrolled.
struct ShortenCyclesPass : llvm::PassInfoMixin<ShortenCyclesPass> {
  llvm::PreservedAnalyses run(llvm::Module &module,
                              llvm::ModuleAnalysisManager &analyses);
};

/// A loop that updates an array carries a flag, that the array is unique by
/// now. LLVM would peel the first round to be rid of it, which leaves all
/// vectors one element off their cache lines. HoistChecksPass removes the flag
/// without that.
struct ForbidPeelingPass : llvm::PassInfoMixin<ForbidPeelingPass> {
  llvm::PreservedAnalyses run(llvm::Loop &loop,
                              llvm::LoopAnalysisManager &analyses,
                              llvm::LoopStandardAnalysisResults &results,
                              llvm::LPMUpdater &updater);
};

/// A loop that reads `xs[i - 1]`, `xs[i]` and `xs[i + 1]` cannot have all its
/// vectors aligned, and each one of 512 bits that is not takes two cache lines.
/// This has the function of such a loop use 256 bits.
struct NarrowStencilsPass : llvm::PassInfoMixin<NarrowStencilsPass> {
  llvm::PreservedAnalyses run(llvm::Module &module,
                              llvm::ModuleAnalysisManager &analyses);
};

/// A loop such as `xs[i] = xs[i] + xs[i + d]` can be vectorised if it reads
/// only what it has yet to write, but LLVM tests just whether the ranges
/// overlap. This tests the sign of `d` before the loop, and runs the original
/// if it is wrong.
struct ProveReadsAheadPass : llvm::PassInfoMixin<ProveReadsAheadPass> {
  llvm::PreservedAnalyses run(llvm::Function &function,
                              llvm::FunctionAnalysisManager &analyses);
};

/// Puts a guard in front of each function that could overflow a fiber's stack:
///
///   f.guard(args):
///     if (stack pointer - frames[f] >= lamfork_stack_limit) jump to f(args)
///     else return f(args), called on a larger stack segment
///
/// The check comes before the frame exists, so it is right for frames of any
/// size. Only the code generator knows those sizes, so `emitObject` adds them
/// to the table in the finished object file. No optimisation may follow.
class InsertStackChecksPass
    : public llvm::PassInfoMixin<InsertStackChecksPass> {
public:
  /// The section of the table: a word for each guarded function.
  static constexpr llvm::StringLiteral tableSection = ".rodata.lamfork_frames";
  /// The attribute with a guarded function's position in the table.
  static constexpr llvm::StringLiteral indexAttribute = "lamfork-frame-index";

  /// No function from `preludeDirectory` is blamed for a full stack.
  explicit InsertStackChecksPass(llvm::StringRef preludeDirectory = {})
      : preludeDirectory(preludeDirectory) {}

  llvm::PreservedAnalyses run(llvm::Module &module,
                              llvm::ModuleAnalysisManager &analyses);
  static bool isRequired() { return true; }

private:
  std::string preludeDirectory;
};

/// LLVM 22's x86 backend does not store the stack arguments of a `musttail`
/// call. Under `tailcc` a plain `tail` call is just as sure to be a jump, once
/// no optimisation can move it from its return, so this makes it one.
struct RelaxTailCallsPass : llvm::PassInfoMixin<RelaxTailCallsPass> {
  llvm::PreservedAnalyses run(llvm::Function &function,
                              llvm::FunctionAnalysisManager &analyses);
  static bool isRequired() { return true; }
};

} // namespace lamfork

#endif // LAMFORK_BACKEND_PASSES_H
