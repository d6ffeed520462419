// Dispatches on the forms of local expressions, and emits those that make or
// read values.

#include "LocalGenerator.h"
#include "Numbers.h"

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

Value LocalGenerator::emit(const sema::Expr *expr) {
  Value value = emitLazily(expr);
  return value ? value : emitUnit(locate(expr));
}

SmallVector<Value> LocalGenerator::emit(ArrayRef<const sema::Expr *> exprs) {
  SmallVector<Value> results;
  for (const sema::Expr *expr : exprs)
    results.push_back(emit(expr));
  return results;
}

Value LocalGenerator::emitLazily(const sema::Expr *expr) {
  if (Value taken = takenReads.lookup(expr))
    return taken;
  if (mapMoves.reads.contains(expr))
    return emitMove(expr);
  using Kind = sema::Expr::Kind;
  switch (expr->kind) {
  case Kind::Int:
  case Kind::Float:
  case Kind::Bool:
  case Kind::String:
  case Kind::Const:
    return emitLiteral(expr);
  case Kind::Interpolation:
    return emitInterpolation(cast<sema::InterpolationExpr>(expr));
  case Kind::Variable:
    return lookup(cast<sema::VariableExpr>(expr)->variable);
  case Kind::Function:
    return emitFunctionValue(cast<sema::FunctionExpr>(expr));
  case Kind::Name:
    return emitName(cast<sema::NameExpr>(expr));
  case Kind::Tuple: {
    SmallVector<Value> elements = emit(cast<sema::TupleExpr>(expr)->elements);
    return lam::TupleMakeOp::create(builder, locate(expr), elements);
  }
  case Kind::Array: {
    SmallVector<Value> elements = emit(cast<sema::ArrayExpr>(expr)->elements);
    return lam::ArrayMakeOp::create(builder, locate(expr), typeOf(expr),
                                    elements);
  }
  case Kind::Construct:
    return emitConstruct(cast<sema::ConstructExpr>(expr));
  case Kind::Field:
    return emitStep(expr, emit(cast<sema::FieldExpr>(expr)->base), Value());
  case Kind::Index: {
    Value base = emit(cast<sema::IndexExpr>(expr)->base);
    return emitStep(expr, base, emit(cast<sema::IndexExpr>(expr)->index));
  }
  case Kind::Unary: {
    const auto *unary = cast<sema::UnaryExpr>(expr);
    return createUnary(builder, locate(expr), unary->op, emit(unary->operand));
  }
  case Kind::Convert: {
    Value operand = emit(cast<sema::ConvertExpr>(expr)->operand);
    if (operand.getType() == typeOf(expr))
      return operand;
    return lam::ConvertOp::create(builder, locate(expr), typeOf(expr), operand);
  }
  case Kind::Binary:
    return emitBinary(cast<sema::BinaryExpr>(expr));
  case Kind::Call:
    return emitCall(cast<sema::CallExpr>(expr));
  case Kind::Lambda:
    return emitLambda(cast<sema::LambdaExpr>(expr));
  case Kind::Block:
    return emitBlock(cast<sema::BlockExpr>(expr));
  case Kind::If:
    return emitIf(cast<sema::IfExpr>(expr));
  case Kind::Match:
    return emitMatch(cast<sema::MatchExpr>(expr));
  case Kind::Return:
  case Kind::Break:
  case Kind::Continue:
    return emitJump(expr);
  case Kind::Unreachable:
    return lam::AbsentOp::create(builder, locate(expr), typeOf(expr));
  case Kind::Let: {
    const auto *let = cast<sema::LetExpr>(expr);
    bindPattern(let->pattern, emit(let->value));
    return {};
  }
  case Kind::Assign:
    emitAssign(cast<sema::AssignExpr>(expr));
    return {};
  case Kind::While:
    emitWhile(cast<sema::WhileExpr>(expr));
    return {};
  case Kind::For:
    emitFor(cast<sema::ForExpr>(expr));
    return {};
  case Kind::Error:
    break;
  }
  llvm_unreachable("a checked program has no errors");
}

Value LocalGenerator::emitUnit(Location loc) {
  return lam::TupleMakeOp::create(builder, loc, ValueRange());
}

Value LocalGenerator::emitInt(Location loc, int64_t value) {
  return arith::ConstantOp::create(builder, loc,
                                   builder.getI64IntegerAttr(value));
}

Value LocalGenerator::emitString(Location loc, StringRef text) {
  return lam::StringOp::create(builder, loc, text);
}

Value LocalGenerator::emitLiteral(const sema::Expr *literal) {
  Location loc = locate(literal);
  if (const auto *integer = dyn_cast<sema::IntExpr>(literal))
    return createInteger(builder, loc, typeOf(literal), integer->value);
  if (const auto *real = dyn_cast<sema::FloatExpr>(literal))
    return arith::ConstantOp::create(
        builder, loc, builder.getFloatAttr(typeOf(literal), real->value));
  if (const auto *truth = dyn_cast<sema::BoolExpr>(literal))
    return arith::ConstantOp::create(builder, loc,
                                     builder.getBoolAttr(truth->value));
  if (const auto *text = dyn_cast<sema::StringExpr>(literal))
    return emitString(loc, text->value);
  const sema::ConstDecl *constant = cast<sema::ConstExpr>(literal)->decl;
  return lam::GlobalGetOp::create(builder, loc,
                                  module.convertType(constant->type),
                                  module.getName(constant).getValue());
}

Value LocalGenerator::emitName(const sema::NameExpr *expr) {
  if (expr->name->kind == sema::Binder::Kind::Declared)
    return lam::LocConstantOp::create(builder, locate(expr), expr->name->index);
  return names.at(expr->name);
}

Value LocalGenerator::emitInterpolation(const sema::InterpolationExpr *expr) {
  Value text = emitString(locate(expr), "");
  for (const sema::Expr *part : expr->parts) {
    Value value = emit(part);
    text = lam::FormatOp::create(builder, locate(part), text, value,
                                 /*quoted=*/false);
  }
  return text;
}

Value LocalGenerator::emitConstruct(const sema::ConstructExpr *expr) {
  SmallVector<Value> fields = emit(expr->fields);
  if (expr->variant->parent->kind == sema::TypeDecl::Kind::Struct)
    return lam::StructMakeOp::create(builder, locate(expr), typeOf(expr),
                                     fields);
  return lam::VariantMakeOp::create(builder, locate(expr), typeOf(expr),
                                    expr->variant->index, fields);
}

Value LocalGenerator::emitBinary(const sema::BinaryExpr *expr) {
  if (expr->op == BinaryOp::And || expr->op == BinaryOp::Or)
    return emitShortCircuit(expr);
  Value left = emit(expr->left);
  Value right = emit(expr->right);
  Location loc = module.getLocation(expr->operatorRange);
  if (isComparison(expr->op))
    return createComparison(builder, loc, expr->op, left, right);
  return createArithmetic(builder, loc, expr->op, left, right);
}
