// The groups of patterns that lower lam, and what they share.

#ifndef LAMFORK_LIB_CONVERSION_LAMTOLLVM_PATTERNS_H
#define LAMFORK_LIB_CONVERSION_LAMTOLLVM_PATTERNS_H

#include "lamfork/Conversion/LamToLLVM/ModuleLowering.h"

namespace lamfork {

/// How a function is called, apart from its hidden fiber.
struct Convention {
  mlir::StringAttr name;
  mlir::LLVM::CConv cconv;
  /// What a closure holds as its code, if that is not the function itself.
  mlir::StringAttr dispatcher = {};
  /// Where that sends a call which only borrows the closure.
  mlir::StringAttr borrowingTwin = {};
  unsigned numInputs = 0;
  bool isExternal = false;
};

/// By the name of the function before the conversion.
using Conventions = llvm::DenseMap<mlir::StringAttr, Convention>;

Conventions chooseConventions(mlir::ModuleOp module);

/// Defines the dispatchers, once the functions have been converted.
void defineDispatchers(mlir::ModuleOp module, const Conventions &conventions);

void populateFunctionPatterns(ModuleLowering &lowering,
                              const Conventions &conventions,
                              mlir::RewritePatternSet &patterns);
void populateCellPatterns(ModuleLowering &lowering,
                          mlir::RewritePatternSet &patterns);
void populateBufferPatterns(ModuleLowering &lowering,
                            mlir::RewritePatternSet &patterns);
void populateRuntimePatterns(ModuleLowering &lowering,
                             mlir::RewritePatternSet &patterns);

/// Builds LLVM ops for one op of lam.
class CodeBuilder : public mlir::ImplicitLocOpBuilder {
public:
  CodeBuilder(mlir::Location loc, const mlir::OpBuilder &builder)
      : ImplicitLocOpBuilder(loc, builder) {}

  mlir::Type getPointerType() { return getType<mlir::LLVM::LLVMPointerType>(); }
  mlir::Value getFiber() { return ModuleLowering::getFiber(*this); }
  mlir::Value makeInt(int64_t value, unsigned width = 64);
  mlir::Value makeStruct(mlir::ValueRange fields);
  mlir::Value makeArray(mlir::Type elementType, mlir::ValueRange elements);
  mlir::Value isNull(mlir::Value pointer);
  mlir::Value isNotNull(mlir::Value pointer);
  mlir::Value offset(mlir::Value pointer, int64_t bytes);

  /// Accesses with different `region`s never overlap, nor do they touch the
  /// runtime's own data. A truth value is stored as a byte.
  mlir::Value load(mlir::Type type, mlir::Value address,
                   const llvm::Twine &region = {});
  void store(mlir::Value value, mlir::Value address,
             const llvm::Twine &region = {});

  /// A slot of `count` words in the function's frame, and access to them.
  mlir::Value allocateWords(unsigned count);
  llvm::SmallVector<mlir::Value> loadWords(mlir::TypeRange types,
                                           mlir::Value address);
  void storeWords(mlir::ValueRange values, mlir::Value address);

  /// Ends the current block with a branch to `rare` unless `condition` holds,
  /// and goes on in a new block.
  void expect(mlir::Value condition, mlir::Block *rare);
};

/// Lowers an op with a function that gives the replacements of its results.
template <typename Op,
          llvm::SmallVector<mlir::Value> (*Lower)(
              Op, typename Op::Adaptor, CodeBuilder &, ModuleLowering &)>
struct LowerWith : RuntimeOpLowering<Op> {
  using RuntimeOpLowering<Op>::RuntimeOpLowering;

  mlir::LogicalResult
  matchAndRewrite(Op op, typename Op::Adaptor adaptor,
                  mlir::ConversionPatternRewriter &rewriter) const override {
    CodeBuilder builder(op.getLoc(), rewriter);
    rewriter.replaceOp(op, Lower(op, adaptor, builder, this->lowering));
    return mlir::success();
  }
};

/// Replaces `op` with a usual path, which starts at the builder and may branch
/// to the block that it is given, and a rare path that fills that block. Each
/// gives the op's results.
void replaceWithPaths(
    mlir::Operation *op, mlir::ConversionPatternRewriter &rewriter,
    CodeBuilder &builder,
    llvm::function_ref<llvm::SmallVector<mlir::Value>(mlir::Block *)> usual,
    llvm::function_ref<llvm::SmallVector<mlir::Value>()> rare);

/// Inserts code before `op` that runs only if `condition` holds, as it seldom
/// does. The builder is left before `op`.
void insertRarely(mlir::Operation *op,
                  mlir::ConversionPatternRewriter &rewriter,
                  CodeBuilder &builder, mlir::Value condition,
                  llvm::function_ref<void()> emit);

/// Calls a C function of the program's on the worker's stack.
mlir::Value callExtern(llvm::StringRef name, mlir::Type result,
                       mlir::ValueRange args, CodeBuilder &builder,
                       ModuleLowering &lowering);

/// A site as a cell holds it. A closure may go to another process, where only
/// addresses relative to the program's own mean the same.
mlir::Value encodeSite(mlir::Value site, CodeBuilder &builder,
                       ModuleLowering &lowering);

/// Branches to `rare` unless `proven` is true or the object has one reference.
void expectUnique(mlir::Value object, mlir::Value proven, bool mayBeNull,
                  mlir::Block *rare, CodeBuilder &builder,
                  ModuleLowering &lowering);

/// The region of memory that holds the fields of cells. They all share one,
/// since code that frees a cell may use it again at once for other fields.
inline constexpr llvm::StringLiteral cellRegion = "cell";

} // namespace lamfork

#endif // LAMFORK_LIB_CONVERSION_LAMTOLLVM_PATTERNS_H
