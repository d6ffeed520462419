// Generates the choreographies and the choreo enums of a program.

#include "ChoreoGenerator.h"

#include "lamfork/Dialect/Lam/IR/LamOps.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

static void emitEnum(ModuleGenerator &module, ChoreoTypes &types,
                     const sema::TypeDecl *decl) {
  auto builder = OpBuilder::atBlockEnd(module.getModule().getBody());
  types.startItem(decl->generics);
  ChoreoTypes::Scope scope(types, decl->generics);

  SmallVector<StringRef> variants;
  SmallVector<Type> payloads;
  for (const sema::Variant *variant : decl->variants) {
    SmallVector<Type> parts;
    for (const sema::Field &field : variant->fields)
      parts.push_back(types.convert(field.type));
    variants.push_back(variant->name);
    payloads.push_back(builder.getTupleType(parts));
  }
  chor::EnumOp::create(
      builder, module.getLocation(decl->range), module.getName(decl),
      builder.getArrayAttr(
          llvm::to_vector_of<Attribute>(types.convertGenerics(decl->generics))),
      types.convert(decl->owners), builder.getStrArrayAttr(variants),
      builder.getTypeArrayAttr(payloads));
}

void ChoreoGenerator::emitItem(const sema::ChoreoDecl *decl) {
  types.startItem(decl->generics);
  ChoreoTypes::Scope scope(types, decl->generics);
  chor::FnType type = types.convertSignature(decl);
  auto function = chor::FuncOp::create(builder, module.getLocation(decl->range),
                                       module.getName(decl).getValue(), type);
  if (decl->isPrelude)
    function->setAttr(lam::LamDialect::preludeAttrName, builder.getUnitAttr());
  emitBody(decl, type, function.getRegion());
}

void mlirgen::generateChoreographies(ModuleGenerator &module) {
  module.getContext()->loadDialect<chor::ChorDialect>();
  const sema::Program &program = module.getProgram();
  // Projection finds `main` by its symbol, which a type must not take first.
  if (program.main)
    module.getName(program.main);

  ChoreoTypes types(module);
  for (const sema::TypeDecl *decl : program.typeDecls)
    if (decl->kind == sema::TypeDecl::Kind::ChoreoEnum)
      emitEnum(module, types, decl);
  for (const sema::ChoreoDecl *decl : program.choreographies)
    ChoreoGenerator(module, types).emitItem(decl);
}
