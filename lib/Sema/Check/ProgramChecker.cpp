// Checks items. They may come in any order, so each phase covers all of them:
// names, then generics, then signatures, then bodies.

#include "Check/ProgramChecker.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

void ProgramChecker::run(const SourceFile &mainFile) {
  declareBuiltins();
  std::vector<DeclaredItem> items;
  for (const syntax::Item *syntax : module.items)
    if (DeclaredItem declared = declareItem(syntax); !syntax->isHeadBroken)
      items.push_back(declared);

  for (const DeclaredItem &declared : items)
    resolveHead(declared);
  for (const DeclaredItem &declared : items)
    resolveSignature(declared);
  areFieldsResolved = true;
  for (auto [type, use] : uncheckedPayloads)
    checkPayloads(type, use);
  findMain(mainFile);
  for (const DeclaredItem &declared : items)
    checkBody(declared);

  assert((errorCount == 0 || !diagnostics.empty()) && "an error was lost");

  orderConstants(program, uses, diagnostics);
  checkInstances(program, uses, unifier.getEquated(), diagnostics);
  if (index)
    buildIndex(module, mentions, types, *index);
}

//===----------------------------------------------------------------------===//
// Names
//===----------------------------------------------------------------------===//

void ProgramChecker::declareBuiltins() {
  static constexpr Builtin functions[] = {
      {"len", "an array, a string or a map",
       "fn len(Array[T] | String | Map[K, V]) -> Int"},
      {"slice", "an array or a string",
       "fn slice(xs: Array[T] | String, lo: Int, hi: Int)"},
      {"split", "an array or a string", "fn split(xs: Array[T] | String)"},
      {"min", "`Int`s or `Float`s", "fn min(a: Int | Float, b: Int | Float)"},
      {"max", "`Int`s or `Float`s", "fn max(a: Int | Float, b: Int | Float)"},
      {"abs", "an `Int` or a `Float`", "fn abs(x: Int | Float)"},
      {"toSet", "an array of location names",
       "fn toSet(names: Array[Loc{B}]) -> LocSet{B}"},
      {"members", "a `LocSet`", "fn members(set: LocSet{B}) -> Array[Loc{B}]"},
      {"panic", "a string", "fn panic[T](message: String) -> T"},
  };
  for (const Builtin &builtin : functions)
    prelude.values.add(builtin.name, {&builtin, {}});
  for (const Type *type :
       {intType, types.getSimple(Type::Kind::Float), boolType, stringType})
    prelude.types.add(program.arena.copy(toString(type)), {type->kind, {}});
  prelude.types.add("Array", {Type::Kind::Array, {}});
}

bool ProgramChecker::declareGlobal(Namespace space, syntax::Name name,
                                   Symbol symbol) {
  Scope &scope = (item->syntax->isPrelude ? prelude : globals)[space];
  symbol.range = name.range;
  if (std::optional<Symbol> first = scope.find(name.text)) {
    reportDuplicate(name, first->range);
    // Nothing tells which of the two a use means.
    scope.add(name.text, {Broken(), first->range});
    return false;
  }
  scope.add(name.text, symbol);
  mention(name, symbol);
  return true;
}

template <typename T>
static T *makeDecl(Arena &arena, const syntax::Item *syntax) {
  T *decl = arena.make<T>();
  decl->name = syntax->name.text;
  decl->range = syntax->name.range;
  decl->isPrelude = syntax->isPrelude;
  return decl;
}

TypeDecl *ProgramChecker::declareData(const syntax::DataItem *syntax) {
  auto *decl = makeDecl<TypeDecl>(program.arena, syntax);
  decl->kind = syntax->isStruct ? TypeDecl::Kind::Struct
               : syntax->owners ? TypeDecl::Kind::ChoreoEnum
                                : TypeDecl::Kind::Enum;
  bool isNew = declareGlobal(Namespace::Types, syntax->name, {decl, {}});

  SmallVector<const Variant *> variants;
  for (const syntax::DataItem::Variant &written : syntax->variants) {
    auto *variant = program.arena.make<Variant>(
        Variant{written.name.text,
                written.name.range,
                decl,
                static_cast<unsigned>(variants.size()),
                {}});
    variants.push_back(variant);
    if (isNew)
      declareGlobal(Namespace::Values, written.name, {variant, {}});
    else
      globals.values.add(variant->name, {Broken(), variant->range});
  }
  decl->variants = program.arena.copy(variants);
  program.typeDecls.push_back(decl);
  if (decl->isPrelude)
    program.preludeTypes[decl->name] = decl;
  return decl;
}

ProgramChecker::DeclaredItem
ProgramChecker::declareItem(const syntax::Item *syntax) {
  ItemGuard guard(*this, syntax, nullptr);
  Arena &arena = program.arena;
  DeclaredItem declared{syntax, {}, nullptr};
  auto &meaning = declared.symbol.meaning;

  if (syntax->isHeadBroken) {
    if (isa<syntax::DataItem, syntax::AliasItem>(syntax))
      declareGlobal(Namespace::Types, syntax->name, {});
  } else if (const auto *data = dyn_cast<syntax::DataItem>(syntax)) {
    declared.decl = declareData(data);
    return declared;
  } else if (const auto *alias = dyn_cast<syntax::AliasItem>(syntax)) {
    meaning = arena.make<Alias>(Alias{alias, {}});
    declareGlobal(Namespace::Types, syntax->name, declared.symbol);
    return declared;
  } else if (const auto *constant = dyn_cast<syntax::ConstItem>(syntax)) {
    auto *decl = makeDecl<ConstDecl>(arena, syntax);
    program.constants.push_back(decl);
    meaning = arena.make<Constant>(Constant{constant, decl});
    declared.decl = decl;
  } else if (isa<syntax::FunctionItem>(syntax)) {
    auto *decl = makeDecl<FunctionDecl>(arena, syntax);
    program.functions.push_back(decl);
    if (decl->isPrelude)
      program.preludeFunctions[decl->name] = decl;
    meaning = decl;
    declared.decl = decl;
  } else if (isa<syntax::ChoreoItem>(syntax)) {
    auto *decl = makeDecl<ChoreoDecl>(arena, syntax);
    decl->id = choreoCount++;
    program.choreographies.push_back(decl);
    meaning = decl;
    declared.decl = decl;
  } else {
    Binder *location = types.makeBinder(Binder::Kind::Declared,
                                        syntax->name.text, syntax->name.range);
    location->index = program.locations.size();
    program.locations.push_back(location);
    meaning = location;
  }
  declareGlobal(Namespace::Values, syntax->name, declared.symbol);
  return declared;
}

//===----------------------------------------------------------------------===//
// Signatures
//===----------------------------------------------------------------------===//

/// Resolves what the use of a type needs: its generics and its owners.
void ProgramChecker::resolveHead(const DeclaredItem &declared) {
  if (!isa<syntax::DataItem, syntax::AliasItem>(declared.syntax))
    return;
  ItemGuard guard(*this, declared.syntax, declared.decl);
  ScopeGuard scope(*this);
  if (auto *alias = declared.symbol.get<Alias>()) {
    alias->generics =
        resolveGenerics(alias->syntax->generics, Layer::Either, scope);
    return;
  }
  const auto *data = cast<syntax::DataItem>(declared.syntax);
  auto *decl = static_cast<TypeDecl *>(declared.decl);
  decl->generics = resolveGenerics(
      data->generics, data->owners ? Layer::Choreo : Layer::Local, scope);
  if (data->owners)
    decl->owners = resolveSet(data->owners).value_or(LocationSet::all());
  if (item->hasErrors)
    brokenTypes.insert(decl);
}

void ProgramChecker::resolveSignature(const DeclaredItem &declared) {
  ItemGuard guard(*this, declared.syntax, declared.decl);
  ScopeGuard scope(*this);
  if (auto *alias = declared.symbol.get<Alias>()) {
    resolveAlias(*alias, alias->syntax->name.range);
  } else if (auto *constant = declared.symbol.get<Constant>()) {
    if (constant->syntax->type)
      constant->decl->type = resolveType(constant->syntax->type, Layer::Local);
  } else if (const auto *data = dyn_cast<syntax::DataItem>(declared.syntax)) {
    resolveFields(data, static_cast<TypeDecl *>(declared.decl));
  } else if (const auto *function =
                 dyn_cast<syntax::FunctionItem>(declared.syntax)) {
    auto *decl = static_cast<FunctionDecl *>(declared.decl);
    decl->generics =
        resolveGenerics(function->signature.generics, Layer::Local, scope);
    resolveFunction(function, decl);
    for (const Variable *param : decl->params)
      declare(param, &scope);
  } else if (const auto *choreo =
                 dyn_cast<syntax::ChoreoItem>(declared.syntax)) {
    auto *decl = static_cast<ChoreoDecl *>(declared.decl);
    decl->generics =
        resolveGenerics(choreo->signature.generics, Layer::Choreo, scope);
    resolveChoreoSignature(choreo->signature, decl);
    for (const Variable *param : decl->params)
      declare(param, &scope);
  }
  // The body goes on with these names, also with those that were unknown.
  if (isa<syntax::FunctionItem, syntax::ChoreoItem>(declared.syntax)) {
    scope.keep();
    signatureScopes[declared.decl] = std::move(item->locals);
  }
}

static void
forEachInstance(const Type *type,
                llvm::function_ref<void(const NominalType *)> visit) {
  if (const auto *nominal = dyn_cast<NominalType>(type))
    visit(nominal);
  forEachChild(type, [&](const Type *part) { forEachInstance(part, visit); });
}

void ProgramChecker::resolveFields(const syntax::DataItem *syntax,
                                   const TypeDecl *decl) {
  for (const Binder *generic : decl->generics)
    declare(generic);
  bool isChoreo = decl->kind == TypeDecl::Kind::ChoreoEnum;

  for (auto [written, variant] :
       llvm::zip_equal(syntax->variants, decl->variants)) {
    SmallVector<Field> fields;
    for (const syntax::Param &field : written.fields) {
      SourceRange range = field.type->range;
      const Type *type =
          resolveType(field.type, isChoreo ? Layer::Choreo : Layer::Local);
      if (isChoreo && !brokenTypes.contains(decl) &&
          !checkOwnedInside(type, decl->owners, range, Diag::PayloadOutside))
        type = errorType;
      forEachInstance(type, [&](const NominalType *instance) {
        recordUse(instance->decl, range, instance->decl->generics,
                  instance->args);
      });
      if (field.name) {
        auto [first, isNew] =
            fieldIndices.try_emplace({decl, field.name.text}, fields.size());
        if (!isNew)
          reportDuplicate(field.name, fields[first->second].range);
      }
      fields.push_back(
          {field.name.text, field.name ? field.name.range : range, type});
    }
    // The checker made the variant; only its users see it as constant.
    const_cast<Variant *>(variant)->fields = program.arena.copy(fields);
    for (const Field &field : variant->fields)
      mention({field.name, field.range}, {&field, field.range});
  }
}

static bool isScalar(const Type *type) {
  return type->is(Type::Kind::Int) || type->is(Type::Kind::Float) ||
         type->is(Type::Kind::Bool) || type->isUnit() || type->hasError;
}

static bool isBuffer(const Type *type) {
  const auto *array = dyn_cast<ArrayType>(type);
  return array ? array->element->is(Type::Kind::Int) ||
                     array->element->is(Type::Kind::Float)
               : type->is(Type::Kind::String);
}

void ProgramChecker::resolveFunction(const syntax::FunctionItem *syntax,
                                     FunctionDecl *decl) {
  const syntax::Signature &signature = syntax->signature;
  decl->type = resolveFunctionType(signature, syntax->isIo);
  SmallVector<const Variable *> params;
  for (auto [param, type] :
       llvm::zip_equal(signature.params, decl->type->params))
    params.push_back(makeVariable(param.name, type));
  decl->params = program.arena.copy(params);
  decl->variableCount = params.size();
  if (syntax->body || decl->isIntrinsic())
    return;

  for (auto [param, type] :
       llvm::zip_equal(signature.params, decl->type->params))
    if (!isScalar(type) && !isBuffer(type))
      report(Diag::ExternType, param.type->range, "take", show(type))
          .hint("it takes `Int`, `Float`, `Bool`, `()`, `String`, "
                "`Array[Int]` and `Array[Float]`");
  if (!isScalar(decl->type->result))
    report(Diag::ExternType, signature.result->range, "return",
           show(decl->type->result))
        .hint("it returns `Int`, `Float`, `Bool` or `()`");
}

void ProgramChecker::findMain(const SourceFile &mainFile) {
  std::optional<Symbol> symbol = globals.values.find("main");
  if (symbol && symbol->isBroken())
    return;
  program.main = symbol ? symbol->get<const ChoreoDecl>() : nullptr;
  if (mainFile.getText().empty()) {
    report(Diag::EmptyFile, mainFile.getRange());
  } else if (!program.main) {
    Diagnostic &error = report(
        Diag::NoMain, symbol ? symbol->range : mainFile.getRange().before());
    if (symbol)
      error.hint("this `main` is " + symbol->describe() +
                 "; a program starts at a choreography");
  } else if (!program.main->generics.empty() || !program.main->params.empty() ||
             !(program.main->result->isUnit() ||
               program.main->result->hasError)) {
    report(Diag::MainSignature, symbol->range)
        .hint("a location reads the program's arguments with `args()`");
  }
}

//===----------------------------------------------------------------------===//
// Bodies
//===----------------------------------------------------------------------===//

void ProgramChecker::checkBody(const DeclaredItem &declared) {
  if (auto *constant = declared.symbol.get<Constant>())
    return checkConstant(*constant);
  auto scope = signatureScopes.find(declared.decl);
  if (scope == signatureScopes.end())
    return;

  ItemGuard guard(*this, declared.syntax, declared.decl);
  item->locals = std::move(scope->second);
  if (const auto *function = dyn_cast<syntax::FunctionItem>(declared.syntax))
    return checkFunctionBody(function,
                             static_cast<FunctionDecl *>(declared.decl));
  const auto *choreo = cast<syntax::ChoreoItem>(declared.syntax);
  auto *decl = static_cast<ChoreoDecl *>(declared.decl);
  pushFrame(Frame::Kind::Choreo);
  item->variableCount = decl->params.size();
  item->hasErrors = decl->type->hasError;
  checkChoreoBody(choreo->signature, choreo->body, decl);
  decl->variableCount = item->variableCount;
}

void ProgramChecker::checkFunctionBody(const syntax::FunctionItem *syntax,
                                       FunctionDecl *decl) {
  if (!syntax->body)
    return;
  Frame &frame = pushFrame(Frame::Kind::Function);
  frame.mayDoIo = syntax->isIo;
  frame.result = Expectation::require(decl->type->result);
  item->variableCount = decl->params.size();
  item->hasErrors = decl->type->hasError;
  decl->body = check(syntax->body, frame.result);
  decl->variableCount = item->variableCount;
}
