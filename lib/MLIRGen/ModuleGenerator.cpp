// Generates the module: its symbols, types, functions and constants.

#include "ModuleGenerator.h"

#include "LocalGenerator.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/MLIRGen/MLIRGen.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlow.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/Math/IR/Math.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

ModuleGenerator::ModuleGenerator(ModuleOp module, const sema::Program &program,
                                 const SourceManager &sources)
    : module(module), program(program), sources(sources) {
  // Projection would start from whatever had this name.
  if (!program.main)
    takeName("main");
}

Location ModuleGenerator::getLocation(SourceRange range) {
  if (!range.isValid())
    return UnknownLoc::get(getContext());
  const SourceFile &file = sources.getFile(range.begin);
  LineColumn begin = file.getLineColumn(range.begin);
  LineColumn end = file.getLineColumn(range.end);
  return FileLineColRange::get(getContext(), file.getPath(), begin.line,
                               begin.column, end.line, end.column);
}

Location ModuleGenerator::getLocation(const sema::Variable *variable) {
  return NameLoc::get(StringAttr::get(getContext(), variable->name),
                      getLocation(variable->range));
}

//===----------------------------------------------------------------------===//
// Types
//===----------------------------------------------------------------------===//

Type ModuleGenerator::convertType(const sema::Type *type) {
  if (Type known = types.lookup(type))
    return known;
  Type converted = convertNewType(type);
  return types[type] = converted;
}

Type ModuleGenerator::convertNewType(const sema::Type *type) {
  using Kind = sema::Type::Kind;
  Builder builder(getContext());
  auto convertAll = [&](ArrayRef<const sema::Type *> parts) {
    return llvm::map_to_vector(
        parts, [&](const sema::Type *part) { return convertType(part); });
  };
  switch (type->kind) {
  case Kind::Int8:
  case Kind::Int16:
  case Kind::Int32:
  case Kind::Int:
    return builder.getIntegerType(sema::getBitWidth(type->kind));
  case Kind::UInt8:
  case Kind::UInt16:
  case Kind::UInt32:
  case Kind::UInt64:
    return builder.getIntegerType(sema::getBitWidth(type->kind),
                                  /*isSigned=*/false);
  case Kind::Float32:
    return builder.getF32Type();
  case Kind::Float:
    return builder.getF64Type();
  case Kind::Bool:
    return builder.getI1Type();
  case Kind::String:
    return builder.getType<lam::StringType>();
  case Kind::Loc:
    return builder.getType<lam::LocType>();
  case Kind::LocSet:
    return builder.getType<lam::LocSetType>();
  case Kind::Array:
    return lam::ArrayType::get(
        convertType(cast<sema::ArrayType>(type)->element));
  case Kind::Function: {
    const auto *function = cast<sema::FunctionType>(type);
    auto inputs = convertAll(function->params);
    return lam::FnType::get(inputs, convertType(function->result));
  }
  case Kind::Tuple:
    return builder.getTupleType(
        convertAll(cast<sema::TupleType>(type)->elements));
  case Kind::Nominal: {
    const auto *nominal = cast<sema::NominalType>(type);
    SmallVector<Type> args;
    for (const sema::GenericArg &arg : nominal->args)
      args.push_back(convertType(arg.type));
    return lam::DataType::get(require(nominal->decl).getAttr(), args);
  }
  case Kind::Param:
    return lam::ParamType::get(
        getTypeParameterName(cast<sema::ParamType>(type)->binder));
  default:
    llvm_unreachable("not a local type");
  }
}

void ModuleGenerator::nameTypeParameter(const sema::Binder *parameter,
                                        StringRef name) {
  typeParameterNames[parameter] = StringAttr::get(getContext(), name);
}

StringAttr
ModuleGenerator::getTypeParameterName(const sema::Binder *parameter) {
  StringAttr given = typeParameterNames.lookup(parameter);
  return given ? given : StringAttr::get(getContext(), parameter->name);
}

ArrayAttr
ModuleGenerator::getTypeParameters(ArrayRef<const sema::Binder *> generics) {
  SmallVector<Attribute> parameters;
  for (const sema::Binder *parameter : generics)
    parameters.push_back(getTypeParameterName(parameter));
  return ArrayAttr::get(getContext(), parameters);
}

//===----------------------------------------------------------------------===//
// Symbols
//===----------------------------------------------------------------------===//

/// No source name has a dot, so the text before one is always the source name.
StringAttr ModuleGenerator::takeName(StringRef wanted) {
  unsigned earlier = nameUses[wanted]++;
  if (earlier == 0 && !wanted.starts_with("lamfork_"))
    return StringAttr::get(getContext(), wanted);
  return StringAttr::get(getContext(), wanted + "." + Twine(earlier));
}

StringAttr ModuleGenerator::getName(const sema::Decl *decl) {
  StringAttr &name = names[decl];
  if (!name)
    name = takeName(decl->name);
  return name;
}

FlatSymbolRefAttr ModuleGenerator::require(const sema::Decl *decl, Item item) {
  if (required.insert(decl).second)
    pending.push_back(item);
  return FlatSymbolRefAttr::get(getName(decl));
}

FlatSymbolRefAttr ModuleGenerator::require(const sema::FunctionDecl *function) {
  assert(function->body && "it is extern, or the checker did not reach it");
  return require(function, function);
}

FlatSymbolRefAttr ModuleGenerator::require(const sema::TypeDecl *type) {
  return require(type, type);
}

//===----------------------------------------------------------------------===//
// Items
//===----------------------------------------------------------------------===//

void ModuleGenerator::generateLocalItems() {
  // A constant that nobody reads may still fail.
  for (const sema::ConstDecl *constant : program.constants)
    generate(constant);
  for (; !pending.empty(); pending.pop_front())
    std::visit([&](const auto *item) { generate(item); }, pending.front());
}

Operation *ModuleGenerator::generateFunction(
    Location loc, StringAttr name, ArrayRef<const sema::Variable *> params,
    const sema::Type *result, const sema::Expr *body) {
  auto builder = OpBuilder::atBlockEnd(module.getBody());
  SmallVector<Type> inputs;
  for (const sema::Variable *param : params)
    inputs.push_back(convertType(param->type));
  auto function = func::FuncOp::create(
      builder, loc, name, builder.getFunctionType(inputs, convertType(result)));
  function.setPrivate();

  Block *entry = builder.createBlock(&function.getBody());
  LocalGenerator generator(*this, builder);
  for (auto [param, type] : llvm::zip_equal(params, inputs))
    generator.bind(param, entry->addArgument(type, getLocation(param)));
  generator.emitBody(body, [&](Location place, Value value) {
    func::ReturnOp::create(builder, place, value);
  });
  return function;
}

void ModuleGenerator::generate(const sema::FunctionDecl *function) {
  Operation *op = generateFunction(getLocation(function->range),
                                   getName(function), function->params,
                                   function->type->result, function->body);
  if (!function->generics.empty())
    op->setAttr(lam::LamDialect::typeParamsAttrName,
                getTypeParameters(function->generics));
  if (function->isPrelude)
    op->setAttr(lam::LamDialect::preludeAttrName, UnitAttr::get(getContext()));
  if (function->isPrelude && function->name == "insert")
    op->setAttr(lam::LamDialect::overwritesAttrName,
                UnitAttr::get(getContext()));
}

void ModuleGenerator::generate(const sema::ConstDecl *constant) {
  Location loc = getLocation(constant->range);
  StringAttr initializer = takeName((constant->name + ".init").str());
  auto builder = OpBuilder::atBlockEnd(module.getBody());
  lam::GlobalOp::create(builder, loc, getName(constant).getValue(),
                        convertType(constant->type), initializer.getValue());
  generateFunction(loc, initializer, {}, constant->type, constant->value);
}

void ModuleGenerator::generate(const sema::TypeDecl *type) {
  auto builder = OpBuilder::atBlockEnd(module.getBody());
  Location loc = getLocation(type->range);
  auto getFieldTypes = [&](const sema::Variant *variant) {
    return llvm::map_to_vector(variant->fields, [&](const sema::Field &field) {
      return convertType(field.type);
    });
  };

  SmallVector<StringRef> members;
  if (type->kind == sema::TypeDecl::Kind::Enum) {
    SmallVector<Type> payloads;
    for (const sema::Variant *variant : type->variants) {
      members.push_back(variant->name);
      payloads.push_back(builder.getTupleType(getFieldTypes(variant)));
    }
    lam::EnumOp::create(
        builder, loc, getName(type), getTypeParameters(type->generics),
        builder.getStrArrayAttr(members), builder.getTypeArrayAttr(payloads));
    return;
  }

  const sema::Variant *variant = type->variants.front();
  for (const sema::Field &field : variant->fields)
    members.push_back(field.name);
  auto op = lam::StructOp::create(
      builder, loc, getName(type), getTypeParameters(type->generics),
      builder.getStrArrayAttr(members),
      builder.getTypeArrayAttr(getFieldTypes(variant)));
  const sema::StructuralFunctions &own = type->structural;
  NamedAttrList replacements;
  for (auto [operation, function] : {std::pair("compare", own.compare),
                                     {"compare_total", own.compareTotal},
                                     {"equal", own.equal},
                                     {"equal_total", own.equalTotal},
                                     {"format", own.format},
                                     {"hash", own.hash}})
    if (function)
      replacements.append(operation, require(function));
  if (!replacements.empty())
    op->setAttr(lam::LamDialect::structuralAttrName,
                replacements.getDictionary(getContext()));
}

OwningOpRef<ModuleOp> lamfork::generateModule(MLIRContext &context,
                                              const sema::Program &program,
                                              const SourceManager &sources,
                                              bool isLibrary) {
  context.loadDialect<arith::ArithDialect, cf::ControlFlowDialect,
                      func::FuncDialect, lam::LamDialect, math::MathDialect>();
  OwningOpRef<ModuleOp> module = ModuleOp::create(UnknownLoc::get(&context));
  ModuleGenerator generator(*module, program, sources);
  Location loc =
      generator.getLocation(program.main ? program.main->range : SourceRange());
  (*module)->setLoc(loc);

  auto builder = OpBuilder::atBlockEnd(module->getBody());
  SmallVector<StringRef> locations;
  for (const sema::Binder *location : program.locations)
    locations.push_back(location->name);
  lam::LocationsOp::create(builder, loc, builder.getStrArrayAttr(locations));

  if (isLibrary)
    generateEntries(generator);
  generateChoreographies(generator);
  generator.generateLocalItems();
  return module;
}
