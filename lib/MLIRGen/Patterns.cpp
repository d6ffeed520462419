// Emits pattern matching as a chain of tests, which LLVM turns into switches.

#include "LocalGenerator.h"
#include "Numbers.h"

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Sema/Walk.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

/// Gives the value the variable's name. One that it has already stays the
/// outermost.
void LocalGenerator::nameValue(Value value, const sema::Variable *variable) {
  auto old = dyn_cast<NameLoc>(value.getLoc());
  if (variable->name.empty() || (old && old.getName() == variable->name))
    return;
  auto named = NameLoc::get(StringAttr::get(value.getContext(), variable->name),
                            old ? old.getChildLoc() : value.getLoc());
  if (old)
    named = NameLoc::get(old.getName(), named);
  if (auto argument = dyn_cast<BlockArgument>(value))
    argument.setLoc(named);
  else
    value.getDefiningOp()->setLoc(named);
}

/// A value that does not match goes to `otherwise`. Without that block, it is
/// known to match.
void LocalGenerator::matchPattern(const sema::Pattern *pattern, Value value,
                                  Block *otherwise) {
  Location loc = module.getLocation(pattern->range);
  auto require = [&](Value actual, Value expected) {
    continueIf(
        createComparison(builder, loc, BinaryOp::Equal, actual, expected),
        otherwise);
  };

  if (const auto *binding = dyn_cast<sema::BindPattern>(pattern)) {
    nameValue(value, binding->variable);
    return bind(binding->variable, value);
  }
  if (const auto *literal = dyn_cast<sema::LiteralPattern>(pattern)) {
    if (otherwise)
      require(value, emitLiteral(literal->value));
    return;
  }

  const auto *construct = dyn_cast<sema::ConstructPattern>(pattern);
  const sema::Variant *variant = construct ? construct->variant : nullptr;
  if (variant && otherwise && variant->parent->variants.size() > 1) {
    Value tag = lam::VariantTagOp::create(builder, loc, value);
    require(tag, emitInt(loc, variant->index));
  }
  for (auto [index, part] : llvm::enumerate(sema::getSubpatterns(pattern))) {
    if (isa<sema::WildcardPattern>(part))
      continue;
    Location place = module.getLocation(part->range);
    Type type = module.convertType(sema::stripHolders(part->type));
    Value element;
    if (!variant)
      element = lam::TupleGetOp::create(builder, place, value, index);
    else if (variant->parent->kind == sema::TypeDecl::Kind::Struct)
      element = lam::StructGetOp::create(builder, place, type, value, index);
    else
      element = lam::VariantPayloadOp::create(builder, place, type, value,
                                              variant->index, index);
    matchPattern(part, element, otherwise);
  }
}

void LocalGenerator::bindPattern(const sema::Pattern *pattern, Value value) {
  matchPattern(pattern, value, nullptr);
}

/// Whether some value of its type does not match it.
static bool isRefutable(const sema::Pattern *pattern) {
  const auto *construct = dyn_cast<sema::ConstructPattern>(pattern);
  return isa<sema::LiteralPattern>(pattern) ||
         (construct && construct->variant->parent->variants.size() > 1) ||
         llvm::any_of(sema::getSubpatterns(pattern), isRefutable);
}

/// Calls `emitCase` with the position of each pattern, where `value` is known
/// to match it and none before it. That must end its block.
void LocalGenerator::emitCases(ArrayRef<const sema::Pattern *> patterns,
                               Value value,
                               llvm::function_ref<void(size_t)> emitCase) {
  for (auto [index, pattern] : llvm::enumerate(patterns)) {
    bool isLast = index + 1 == patterns.size() || !isRefutable(pattern);
    Block *otherwise = isLast ? nullptr : makeBlock();
    matchPattern(pattern, value, otherwise);
    emitCase(index);
    if (isLast)
      return;
    enter(otherwise);
  }
}

void LocalGenerator::emitFirstMatch(ArrayRef<const sema::Pattern *> patterns,
                                    Value value, Terminator terminate) {
  OpBuilder::InsertionGuard guard(builder);
  emitCases(patterns, value, [&](size_t index) {
    Location loc = module.getLocation(patterns[index]->range);
    terminate(loc, emitInt(loc, index));
  });
}

Value LocalGenerator::emitMatch(const sema::MatchExpr *expr) {
  Location loc = locate(expr);
  Value value = emit(expr->scrutinee);
  // A match with no arms is on a type with no values.
  if (expr->arms.empty())
    return lam::AbsentOp::create(builder, loc, typeOf(expr));

  Join join = makeResultJoin(expr);
  SmallVector<const sema::Pattern *> patterns;
  for (const sema::MatchExpr::Arm &arm : expr->arms)
    patterns.push_back(arm.pattern);
  emitCases(patterns, value,
            [&](size_t index) { emitArm(expr->arms[index].body, join, loc); });
  return enterResult(join);
}
