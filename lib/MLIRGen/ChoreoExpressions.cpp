// Generates the choreographic expressions that have no control flow, and
// patterns.

#include "ChoreoGenerator.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Sema/Walk.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

Location ChoreoGenerator::locateKeyword(const sema::BranchChoreo *branch) {
  return makeNote(chor::SourceNote::Notify,
                  {module.getLocation(branch->keywordRange),
                   module.getLocation(branch->notifyRange)});
}

Location ChoreoGenerator::locateCompute(const sema::ComputeChoreo *expr) {
  // `x[i].f = c` computes the indices, and then a block that assigns.
  const auto *block = dyn_cast<sema::BlockExpr>(expr->body);
  const auto *update =
      block && block->statements.size() == 1
          ? dyn_cast<sema::AssignExpr>(block->statements.front())
          : nullptr;
  if (update && update->range.begin == expr->range.begin) {
    const auto *variable = dyn_cast<sema::VariableExpr>(update->value);
    return makeNote(chor::SourceNote::Text,
                    {locate(expr), module.getLocation(update->place->range),
                     variable ? module.getLocation(variable->variable)
                              : module.getLocation(update->value->range)});
  }
  if (isa<sema::TupleExpr>(expr->body) &&
      !module.getText(expr->body->range).starts_with("("))
    return chor::withSpelling(
        locate(expr), "indices of " + module.getText(expr->range).str());

  // The range of an expression takes in the parentheses around it.
  SourceRange text = expr->body->range;
  bool isGrouped = module.getText(text).starts_with("(") &&
                   !isa<sema::TupleExpr>(expr->body);
  sema::forEachOperand(expr->body, [&](const sema::Expr *operand) {
    isGrouped &= operand->range.begin != text.begin;
  });
  if (isGrouped)
    text = {text.begin + 1, text.end - 1};
  return makeNote(chor::SourceNote::Text,
                  {locate(expr), module.getLocation(text)});
}

/// Where an expression gets its value: its last part, or its closing brace.
Location ChoreoGenerator::locateEnd(const sema::ChoreoExpr *expr) {
  if (const auto *narrowed = dyn_cast<sema::NarrowChoreo>(expr))
    return locateEnd(narrowed->operand);
  const auto *block = dyn_cast<sema::BlockChoreo>(expr);
  if (!block)
    return locate(expr);
  if (block->result)
    return locateEnd(block->result);
  return module.getLocation(
      SourceRange{block->range.end - 1, block->range.end});
}

Value ChoreoGenerator::emit(const sema::ChoreoExpr *expr) {
  using Kind = sema::ChoreoExpr::Kind;
  Location loc = locate(expr);
  switch (expr->kind) {
  case Kind::Literal:
    return derive(makeNote(chor::SourceNote::Text, loc),
                  cast<chor::AtType>(types.convert(expr->type)), {},
                  [&](ValueRange) {
                    return LocalGenerator(module, builder)
                        .emitLiteral(cast<sema::LiteralChoreo>(expr)->value);
                  });
  case Kind::Compute:
    return emitCompute(cast<sema::ComputeChoreo>(expr));
  case Kind::Variable:
    return values.at(cast<sema::VariableChoreo>(expr)->variable);
  case Kind::Item:
  case Kind::Instantiate:
    return emitAsValue(expr);
  case Kind::Closure:
    return emitClosure(cast<sema::ClosureChoreo>(expr));
  case Kind::Call:
    return emitCall(cast<sema::CallChoreo>(expr));
  case Kind::Tuple:
    return chor::PackOp::create(builder, loc,
                                emit(cast<sema::TupleChoreo>(expr)->elements));
  case Kind::Construct: {
    const auto *construct = cast<sema::ConstructChoreo>(expr);
    Values payload = emit(construct->fields);
    return chor::VariantOp::create(builder, loc, types.convert(expr->type),
                                   construct->variant->index, payload);
  }
  case Kind::Narrow:
    return narrow(loc, emit(cast<sema::NarrowChoreo>(expr)->operand),
                  types.convert(expr->type));
  case Kind::Send: {
    const auto *send = cast<sema::SendChoreo>(expr);
    return chor::SendOp::create(builder, loc, emit(send->value),
                                types.getName(send->sender),
                                types.convert(send->recipients));
  }
  case Kind::Collective:
    return emitCollective(cast<sema::CollectiveChoreo>(expr));
  case Kind::Block:
    return emitBlock(cast<sema::BlockChoreo>(expr), 0);
  case Kind::If:
    return emitIf(cast<sema::IfChoreo>(expr));
  case Kind::Match:
    return emitMatch(cast<sema::MatchChoreo>(expr));
  case Kind::Let: {
    const auto *let = cast<sema::LetChoreo>(expr);
    bindPattern(let->pattern, emit(let->value));
    return {};
  }
  case Kind::Assign: {
    const auto *assignment = cast<sema::AssignChoreo>(expr);
    assign(assignment->variable, emit(assignment->value));
    return {};
  }
  case Kind::Select: {
    const auto *select = cast<sema::SelectChoreo>(expr);
    chor::SelectOp::create(builder, loc, builder.getStringAttr(select->label),
                           types.getName(select->sender),
                           types.convert(select->recipients));
    return {};
  }
  case Kind::While:
    emitWhile(cast<sema::WhileChoreo>(expr));
    return {};
  case Kind::For:
    emitFor(cast<sema::ForChoreo>(expr));
    return {};
  case Kind::Fork:
  case Kind::LetName:
  case Kind::Error:
    break;
  }
  llvm_unreachable("a binder belongs to its block, and errors stop in Sema");
}

ChoreoGenerator::Values
ChoreoGenerator::emit(ArrayRef<const sema::ChoreoExpr *> exprs) {
  Values results;
  for (const sema::ChoreoExpr *expr : exprs)
    results.push_back(emit(expr));
  return results;
}

Value ChoreoGenerator::emitUnit(Location loc) {
  return chor::PackOp::create(builder, loc, ValueRange());
}

Value ChoreoGenerator::narrow(Location loc, Value value, Type type) {
  if (value.getType() == type)
    return value;
  return chor::NarrowOp::create(builder, loc, type, value);
}

/// Leaves the insertion point in the computation's entry block.
chor::LocalOp ChoreoGenerator::startLocal(Location loc, chor::AtType type,
                                          ValueRange inputs) {
  auto local = chor::LocalOp::create(builder, loc, type, inputs);
  Block *entry = builder.createBlock(&local.getRegion());
  for (Value input : inputs)
    entry->addArgument(cast<chor::AtType>(input.getType()).getLocalType(), loc);
  return local;
}

Value ChoreoGenerator::derive(Location loc, chor::AtType type,
                              ValueRange inputs, Derivation derivation) {
  OpBuilder::InsertionGuard guard(builder);
  chor::LocalOp local = startLocal(loc, type, inputs);
  local.setDerived(true);
  chor::ResultOp::create(builder, loc,
                         derivation(local.getRegion().getArguments()));
  return local;
}

Value ChoreoGenerator::emitCompute(const sema::ComputeChoreo *expr) {
  Location loc = locate(expr);
  chor::SetAttr where = types.convert(expr->where);

  // Two variables with one value are one input, or the merge would see two
  // different computations.
  SetVector<Value> inputs;
  for (const sema::Variable *variable : expr->captures)
    inputs.insert(values.at(variable));
  size_t variableCount = inputs.size();
  for (const sema::Binder *name : expr->names) {
    Type type = name->isLocation() ? Type(builder.getType<lam::LocType>())
                                   : builder.getType<lam::LocSetType>();
    inputs.insert(chor::NameOp::create(
        builder, loc, chor::AtType::get(type, where), types.getName(name)));
  }

  OpBuilder::InsertionGuard guard(builder);
  Type result = module.convertType(sema::stripHolders(expr->type));
  chor::LocalOp local = startLocal(
      locateCompute(expr), chor::AtType::get(result, where, expr->isEach),
      inputs.getArrayRef());
  local.setIo(expr->doesIo);

  LocalGenerator generator(module, builder);
  Block::BlockArgListType arguments = local.getRegion().getArguments();
  DenseMap<Value, BlockArgument> inside;
  for (auto [input, argument] : llvm::zip_equal(inputs, arguments))
    inside[input] = argument;
  for (const sema::Variable *variable : expr->captures) {
    BlockArgument argument = inside[values.at(variable)];
    argument.setLoc(module.getLocation(variable));
    generator.bind(variable, argument);
  }
  for (auto [name, argument] :
       llvm::zip_equal(expr->names, arguments.drop_front(variableCount))) {
    argument.setLoc(NameLoc::get(builder.getStringAttr(name->name), loc));
    generator.bind(name, argument);
  }
  generator.emitBody(expr->body, [&](Location place, Value value) {
    chor::ResultOp::create(builder, place, value);
  });
  builder.setInsertionPointAfter(local);
  return narrow(loc, local, types.convert(expr->type));
}

/// The value is known to match.
void ChoreoGenerator::bindPattern(const sema::Pattern *pattern, Value value) {
  if (const auto *bind = dyn_cast<sema::BindPattern>(pattern))
    return assign(bind->variable, value);
  Location loc =
      makeNote(chor::SourceNote::Pattern, module.getLocation(pattern->range));
  auto bindEach = [&](ArrayRef<const sema::Pattern *> parts, ValueRange to) {
    for (auto [part, partValue] : llvm::zip_equal(parts, to))
      bindPattern(part, partValue);
  };

  const auto *tuple = dyn_cast<sema::TuplePattern>(pattern);
  const auto *construct = dyn_cast<sema::ConstructPattern>(pattern);
  auto located = dyn_cast<chor::AtType>(value.getType());
  if (!located && tuple)
    return bindEach(tuple->elements,
                    chor::UnpackOp::create(builder, loc, value).getParts());
  if (!located && construct) {
    auto partTypes =
        llvm::map_to_vector(construct->fields, [&](const sema::Pattern *field) {
          return types.convert(field->type);
        });
    return bindEach(construct->fields,
                    chor::PayloadOp::create(builder, loc, partTypes,
                                            construct->variant->index, value)
                        .getParts());
  }

  if (tuple) {
    for (auto [index, part] : llvm::enumerate(tuple->elements)) {
      if (isa<sema::WildcardPattern, sema::LiteralPattern>(part))
        continue;
      Type type = cast<TupleType>(located.getLocalType()).getType(index);
      bindPattern(part, derive(loc,
                               chor::AtType::get(type, located.getHolders(),
                                                 located.isEach()),
                               value, [&](ValueRange inputs) {
                                 return lam::TupleGetOp::create(
                                     builder, loc, inputs.front(), index);
                               }));
    }
    return;
  }
  sema::forEachVariable(pattern, [&](const sema::Variable *variable) {
    Type type = module.convertType(sema::stripHolders(variable->type));
    assign(variable, derive(loc,
                            chor::AtType::get(type, located.getHolders(),
                                              located.isEach()),
                            value, [&](ValueRange inputs) {
                              LocalGenerator generator(module, builder);
                              generator.bindPattern(pattern, inputs.front());
                              return generator.lookup(variable);
                            }));
  });
}
