// Emits calls, lambdas and functions as values.

#include "LocalGenerator.h"

#include "lamfork/Dialect/Chor/IR/ChorOps.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

Value LocalGenerator::emitCall(const sema::CallExpr *expr) {
  if (const auto *function = dyn_cast<sema::FunctionExpr>(expr->callee)) {
    if (!function->decl->isPrelude || function->decl->name != "_concatString")
      return emitDirectCall(locate(expr), function, emit(expr->args));
    Value text = emit(expr->args.front());
    return append(locate(expr), function, text, expr->args.back(),
                  emitPieces(expr->args.back()));
  }
  Value callee = emit(expr->callee);
  SmallVector<Value> args = emit(expr->args);
  return lam::ApplyOp::create(builder, locate(expr), callee, TypeRange(), args);
}

Value LocalGenerator::emitDirectCall(Location loc,
                                     const sema::FunctionExpr *callee,
                                     ValueRange args) {
  const sema::FunctionDecl *function = callee->decl;
  Type result =
      module.convertType(cast<sema::FunctionType>(callee->type)->result);
  if (function->isIntrinsic())
    return emitIntrinsic(loc, function->name, result, args);
  if (!function->body && !function->choreography)
    return lam::ExternCallOp::create(builder, loc, result, function->name,
                                     args);
  SmallVector<Type> typeArgs;
  for (const sema::GenericArg &arg : callee->args)
    if (arg.type)
      typeArgs.push_back(module.convertType(arg.type));
  if (function->choreography)
    return chor::RunOp::create(
        builder, loc, result, module.getName(function->choreography).getValue(),
        typeArgs, args);
  return lam::CallOp::create(builder, loc, result,
                             module.require(function).getValue(), typeArgs,
                             args);
}

/// The right operand of `++`. A string with `\(...)` stays in pieces, to spare
/// it a buffer of its own.
SmallVector<Value> LocalGenerator::emitPieces(const sema::Expr *suffix) {
  if (const auto *string = dyn_cast<sema::InterpolationExpr>(suffix))
    return emit(string->parts);
  return {emit(suffix)};
}

Value LocalGenerator::append(Location loc, const sema::FunctionExpr *concat,
                             Value prefix, const sema::Expr *suffix,
                             ValueRange pieces) {
  if (!isa<sema::InterpolationExpr>(suffix))
    return emitDirectCall(loc, concat, {prefix, pieces.front()});
  for (Value piece : pieces)
    prefix =
        lam::FormatOp::create(builder, loc, prefix, piece, /*quoted=*/false);
  return prefix;
}

/// The call inside the lambda is where an error in the prelude is reported.
Value LocalGenerator::emitFunctionValue(const sema::FunctionExpr *expr) {
  Location loc = locate(expr);
  auto lambda =
      lam::LambdaOp::create(builder, loc, cast<lam::FnType>(typeOf(expr)));
  OpBuilder::InsertionGuard guard(builder);
  builder.setInsertionPointToEnd(&lambda.getBody().front());
  lam::ReturnOp::create(builder, loc,
                        emitDirectCall(loc, expr, lambda.getParams()));
  return lambda;
}

Value LocalGenerator::emitLambda(const sema::LambdaExpr *expr) {
  auto lambda = lam::LambdaOp::create(builder, locate(expr),
                                      cast<lam::FnType>(typeOf(expr)));
  OpBuilder::InsertionGuard guard(builder);
  builder.setInsertionPointToEnd(&lambda.getBody().front());
  for (auto [pattern, value] :
       llvm::zip_equal(expr->params, lambda.getParams()))
    bindPattern(pattern, value);
  emitBody(expr->body, [&](Location loc, Value result) {
    lam::ReturnOp::create(builder, loc, result);
  });
  return lambda;
}
