// Generates calls and closures. An item or an instance that is used as a value
// becomes a closure that calls it.

#include "ChoreoGenerator.h"
#include "lamfork/Dialect/Chor/IR/Substitution.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

void ChoreoGenerator::emitBody(const sema::ChoreoDecl *decl, chor::FnType type,
                               Region &region, const sema::Variable *self) {
  OpBuilder::InsertionGuard guard(builder);
  Block *body = builder.createBlock(&region);
  for (auto [param, input] : llvm::zip_equal(decl->params, type.getInputs()))
    assign(param, body->addArgument(input, module.getLocation(param)));
  if (self)
    assign(self, body->addArgument(type, module.getLocation(self)));
  Value result = emit(decl->body);
  chor::YieldOp::create(builder, locateEnd(decl->body), result);
  if (self && body->getArguments().back().use_empty())
    body->eraseArgument(decl->params.size());
}

Value ChoreoGenerator::emitClosure(const sema::ClosureChoreo *expr) {
  ChoreoTypes::Scope scope(types, expr->decl->generics);
  chor::FnType type = types.convertSignature(expr->decl);
  auto lambda = chor::LambdaOp::create(builder, locate(expr), type);
  emitBody(expr->decl, type, lambda.getRegion(), expr->self);
  return lambda;
}

/// Null for an item, which is called by its symbol.
Value ChoreoGenerator::emitCallee(const sema::ChoreoExpr *callee) {
  return isa<sema::ItemChoreo>(callee) ? nullptr : emit(callee);
}

Value ChoreoGenerator::createCall(Location loc, const sema::ChoreoExpr *callee,
                                  Value closure, ArrayAttr arguments,
                                  ValueRange inputs, Type result) {
  if (closure)
    return chor::ApplyOp::create(builder, loc, result, closure, arguments,
                                 inputs);
  StringAttr symbol = module.getName(cast<sema::ItemChoreo>(callee)->decl);
  return chor::CallOp::create(
      builder, loc, result, FlatSymbolRefAttr::get(symbol), arguments, inputs);
}

Value ChoreoGenerator::emitCall(const sema::CallChoreo *expr) {
  Value closure = emitCallee(expr->callee);
  Values inputs = emit(expr->args);
  return createCall(locate(expr), expr->callee, closure,
                    types.convert(expr->generics), inputs,
                    types.convert(expr->type));
}

Value ChoreoGenerator::emitAsValue(const sema::ChoreoExpr *expr) {
  Location loc = locate(expr);
  const auto *instance = dyn_cast<sema::InstantiateChoreo>(expr);
  const sema::ChoreoExpr *callee = instance ? instance->callee : expr;
  Value closure = emitCallee(callee);

  auto type = cast<chor::FnType>(types.convert(expr->type));
  ArrayAttr arguments = instance ? types.convert(instance->generics)
                                 : builder.getArrayAttr(llvm::map_to_vector(
                                       type.getGenerics(), chor::asArgument));
  auto lambda = chor::LambdaOp::create(builder, loc, type);

  OpBuilder::InsertionGuard guard(builder);
  Block *body =
      builder.createBlock(&lambda.getRegion(), {}, type.getInputs(),
                          SmallVector<Location>(type.getInputs().size(), loc));
  chor::YieldOp::create(builder, loc,
                        createCall(loc, callee, closure, arguments,
                                   body->getArguments(), type.getResult()));
  return lambda;
}
