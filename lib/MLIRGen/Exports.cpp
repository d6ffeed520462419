// Generates the entries through which a library's host calls the exports. Every
// value crosses as an array, since the elements of one are laid out as in C.

#include "ModuleGenerator.h"

#include "lamfork/ABI/Entries.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"

using namespace mlir;
using namespace lamfork;

static bool isSequence(Type type) {
  return isa<lam::ArrayType, lam::StringType>(type);
}

static Value makeIndex(ImplicitLocOpBuilder &builder, int64_t index) {
  return arith::ConstantOp::create(builder, builder.getI64IntegerAttr(index));
}

static Value takeArgument(ImplicitLocOpBuilder &builder, Type type,
                          int64_t index) {
  Value elements = lam::RuntimeCallOp::create(
      builder, isSequence(type) ? type : lam::ArrayType::get(type),
      "lamfork_take_argument", makeIndex(builder, index));
  if (isSequence(type))
    return elements;
  return lam::ArrayGetOp::create(builder, elements, makeIndex(builder, 0),
                                 /*unchecked=*/true);
}

static void giveResult(ImplicitLocOpBuilder &builder, Value value,
                       int64_t index) {
  if (!isSequence(value.getType()))
    value = lam::ArrayMakeOp::create(
        builder, lam::ArrayType::get(value.getType()), ValueRange(value));
  lam::RuntimeCallOp::create(builder, builder.getTupleType({}),
                             "lamfork_give_result",
                             ValueRange{makeIndex(builder, index), value});
}

/// Leaves the builder before the return of a new public function.
static void beginFunction(ImplicitLocOpBuilder &builder, ModuleOp module,
                          StringRef name) {
  builder.setInsertionPointToEnd(module.getBody());
  auto function =
      func::FuncOp::create(builder, name, builder.getFunctionType({}, {}));
  builder.setInsertionPointToEnd(function.addEntryBlock());
  builder.setInsertionPoint(func::ReturnOp::create(builder));
}

void mlirgen::generateEntries(ModuleGenerator &generator) {
  ModuleOp module = generator.getModule();
  for (const sema::FunctionDecl *function : generator.getProgram().exports) {
    ImplicitLocOpBuilder builder(generator.getLocation(function->range),
                                 generator.getContext());
    beginFunction(builder, module, library::getEntryName(function->name));
    SmallVector<Value> arguments;
    for (const sema::Variable *parameter : function->params)
      arguments.push_back(takeArgument(
          builder, generator.convertType(parameter->type), arguments.size()));
    Value result = func::CallOp::create(
                       builder, generator.require(function),
                       generator.convertType(function->type->result), arguments)
                       .getResult(0);
    auto tuple = dyn_cast<TupleType>(result.getType());
    for (unsigned index = 0; index != (tuple ? tuple.size() : 1); ++index)
      giveResult(builder,
                 tuple ? lam::TupleGetOp::create(builder, result, index)
                       : result,
                 arguments.size() + index);
  }
}
