// Turns the inexact ops of the math dialect into calls of the math library.

#include "Patterns.h"
#include "lamfork/Math/Math.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"

using namespace mlir;

namespace {
/// It has no root class, since the op's name follows from the function's.
class MathCallPattern : public RewritePattern {
public:
  MathCallPattern(MLIRContext *context, StringRef op, StringRef function,
                  SymbolTable &symbols)
      : RewritePattern(op, /*benefit=*/1, context), function(function),
        symbols(symbols) {}

  LogicalResult matchAndRewrite(Operation *op,
                                PatternRewriter &rewriter) const override;

private:
  LLVM::LLVMFuncOp declare(Type type, unsigned arity) const;

  StringRef function;
  SymbolTable &symbols;
};
} // namespace

/// LLVM may move, merge and drop the calls, but cannot compute them.
LLVM::LLVMFuncOp MathCallPattern::declare(Type type, unsigned arity) const {
  std::string name = (Twine(lamfork::libm::symbolPrefix) + function +
                      (type.isF32() ? "f" : ""))
                         .str();
  if (auto known = symbols.lookup<LLVM::LLVMFuncOp>(name))
    return known;
  OpBuilder builder(getContext());
  auto declaration = LLVM::LLVMFuncOp::create(
      builder, symbols.getOp()->getLoc(), name,
      LLVM::LLVMFunctionType::get(type, SmallVector<Type>(arity, type)));
  constexpr LLVM::ModRefInfo none = LLVM::ModRefInfo::NoModRef;
  declaration.setMemoryEffectsAttr(builder.getAttr<LLVM::MemoryEffectsAttr>(
      none, none, none, none, none, none));
  declaration.setNoUnwind(true);
  declaration.setWillReturn(true);
  declaration.setPassthroughAttr(builder.getStrArrayAttr({"speculatable"}));
  symbols.insert(declaration);
  return declaration;
}

LogicalResult
MathCallPattern::matchAndRewrite(Operation *op,
                                 PatternRewriter &rewriter) const {
  auto type = dyn_cast<FloatType>(op->getResultTypes().front());
  if (!type || type.getWidth() > 64)
    return rewriter.notifyMatchFailure(op, "the library lacks this type");

  Location loc = op->getLoc();
  Type computed = type.isF64() ? type : rewriter.getF32Type();
  SmallVector<Value> operands = op->getOperands();
  if (computed != type)
    for (Value &operand : operands)
      operand = arith::ExtFOp::create(rewriter, loc, computed, operand);
  Value result =
      LLVM::CallOp::create(rewriter, loc, declare(computed, operands.size()),
                           operands)
          .getResult();
  if (computed != type)
    result = arith::TruncFOp::create(rewriter, loc, type, result);
  rewriter.replaceOp(op, result);
  return success();
}

void lamfork::populateMathCallPatterns(SymbolTable &symbols,
                                       RewritePatternSet &patterns,
                                       ConversionTarget &target) {
  MLIRContext *context = patterns.getContext();
  for (StringRef function : {
#define LAMFORK_MATH_UNARY(NAME) #NAME,
#define LAMFORK_MATH_BINARY(NAME) #NAME,
#include "lamfork/Math/Functions.def"
       }) {
    std::string op = ("math." + (function == "pow" ? "powf" : function)).str();
    patterns.add<MathCallPattern>(context, op, function, symbols);
    target.addIllegalOp(OperationName(op, context));
  }
}
