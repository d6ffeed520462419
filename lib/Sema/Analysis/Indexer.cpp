// Describes names and items for an editor.

#include "Analysis/Indexer.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace lamfork;
using namespace lamfork::sema;
using Kind = SourceIndex::Kind;
using Occurrence = SourceIndex::Occurrence;
using Outline = SourceIndex::Outline;

template <typename Range, typename Show>
static std::string showList(const Range &elements, Show show) {
  return llvm::join(llvm::map_range(elements, show), ", ");
}

static std::string showGenerics(ArrayRef<const Binder *> generics) {
  auto show = [](const Binder *generic) { return toString(generic); };
  return generics.empty() ? "" : "[" + showList(generics, show) + "]";
}

template <typename Named>
static std::string showTyped(const Named &named) {
  return (named.name.empty() ? "" : named.name.str() + ": ") +
         toString(named.type);
}

template <typename Callable>
static std::string showSignature(const Callable *decl, const Type *result) {
  auto show = [](const Variable *param) { return showTyped(*param); };
  std::string text = decl->name.str() + showGenerics(decl->generics) + "(" +
                     showList(decl->params, show) + ")";
  if (isa<ChoreoType>(result))
    return text + " -> (" + toString(result) + ")";
  return result->isUnit() ? text : text + " -> " + toString(result);
}

static std::string showHead(const TypeDecl *decl) {
  std::string name = decl->name.str() + showGenerics(decl->generics);
  if (decl->kind == TypeDecl::Kind::ChoreoEnum)
    return "choreo enum " + name + " @ " + toString(decl->owners);
  return (decl->kind == TypeDecl::Kind::Struct ? "struct " : "enum ") + name;
}

static std::string showHolders(LocationSet holders) {
  if (holders.isAll())
    return "Held by everyone present.";
  if (holders.isEmpty())
    return "Held by nobody.";
  return "Held by `" + toString(holders) + "`.";
}

static void describeBinder(const Binder *binder, Occurrence &occurrence) {
  std::string name = binder->name.str();
  std::string bound = "`" + toString(binder->bound) + "`";
  auto set = [&](std::string declaration, std::string remark) {
    occurrence.declaration = std::move(declaration);
    occurrence.remark = std::move(remark);
  };
  switch (binder->kind) {
  case Binder::Kind::Declared:
    return set("locations " + name, "A declared location.");
  case Binder::Kind::Thread:
    return set("let " + name, "A thread, which lives to the end of its block.");
  case Binder::Kind::Group:
    return set("let locset " + name,
               "A group of threads, which live to the end of its block.");
  case Binder::Kind::LetLoc:
    return set("let loc " + name, "One of " + bound + ", chosen at run time.");
  case Binder::Kind::LetLocSet:
    return set("let locset " + name,
               "Some of " + bound + ", chosen at run time.");
  default:
    return set(toString(binder), "A generic parameter.");
  }
}

static Kind getKind(const Symbol &symbol) {
  if (symbol.get<const Variable>())
    return Kind::Variable;
  if (const auto *binder = symbol.get<const Binder>())
    return binder->isType() ? Kind::Alias : Kind::Location;
  if (symbol.get<Constant>())
    return Kind::Constant;
  if (symbol.get<const syntax::NamedImport>())
    return Kind::Import;
  if (symbol.get<const FunctionDecl>() || symbol.get<const Builtin>())
    return Kind::Function;
  if (symbol.get<const ChoreoDecl>())
    return Kind::Choreography;
  if (symbol.get<const Field>())
    return Kind::Field;
  if (symbol.get<Alias>())
    return Kind::Alias;
  const auto *variant = symbol.get<const Variant>();
  const auto *decl = variant ? variant->parent : symbol.get<const TypeDecl>();
  if (!decl || decl->kind == TypeDecl::Kind::Struct)
    return Kind::Struct;
  return variant ? Kind::Variant : Kind::Enum;
}

static Occurrence describe(const Mention &mention, TypeContext &types) {
  const Symbol &symbol = mention.symbol;
  Occurrence result;
  result.name = result.declaration = mention.name.text;
  result.kind = getKind(symbol);
  result.range = mention.name.range;
  result.definition = symbol.range;
  std::string &text = result.declaration;
  if (const auto *variable = symbol.get<const Variable>()) {
    text = (variable->isMutable ? "var " : "let ") + showTyped(*variable);
    if (!variable->type->isLocal) {
      LocationSet owners = types.getOwners(variable->type);
      result.remark = showHolders(owners);
      if (!variable->type->hasError) {
        result.type = toString(variable->type);
        result.owners = toString(owners);
      }
    }
  } else if (const auto *binder = symbol.get<const Binder>()) {
    describeBinder(binder, result);
  } else if (const auto *constant = symbol.get<Constant>()) {
    text = "const " + showTyped(*constant->decl);
    result.remark = showHolders(LocationSet::all());
  } else if (const auto *function = symbol.get<const FunctionDecl>()) {
    text = std::string(function->type->isIo ? "io fn " : "fn ") +
           showSignature(function, function->type->result);
    result.isLinked = !function->body || function->isExport;
  } else if (const auto *builtin = symbol.get<const Builtin>()) {
    text = builtin->declaration;
    result.remark = builtin->summary;
  } else if (symbol.get<const syntax::NamedImport>()) {
    text = "import ... as " + text;
  } else if (const auto *choreo = symbol.get<const ChoreoDecl>()) {
    text = "choreo " + showSignature(choreo, choreo->result);
    result.remark = "Its team is `" + toString(choreo->team) + "`.";
  } else if (const auto *variant = symbol.get<const Variant>()) {
    if (!variant->fields.empty())
      text += "(" + showList(variant->fields, showTyped<Field>) + ")";
    result.remark = "A constructor of `" + showHead(variant->parent) + "`.";
  } else if (const auto *field = symbol.get<const Field>()) {
    text = showTyped(*field);
  } else if (const auto *decl = symbol.get<const TypeDecl>()) {
    text = showHead(decl);
  } else if (const auto *alias = symbol.get<Alias>()) {
    text = "type " + text + showGenerics(alias->generics) + " = " +
           toString(alias->type);
  } else {
    result.remark = "A built-in type.";
  }
  return result;
}

static Outline makeOutline(Kind kind, syntax::Name name, SourceRange range) {
  return {kind, name.text.str(), range, name.range, {}};
}

static Outline outlineData(const syntax::DataItem *data) {
  Outline outline = makeOutline(data->isStruct ? Kind::Struct : Kind::Enum,
                                data->name, data->range);
  auto add = [&](Kind kind, syntax::Name name) {
    if (name)
      outline.children.push_back(makeOutline(kind, name, name.range));
  };
  for (const syntax::DataItem::Variant &variant : data->variants) {
    if (!data->isStruct)
      add(Kind::Variant, variant.name);
    for (const syntax::Param &field : variant.fields)
      add(Kind::Field, field.name);
  }
  return outline;
}

static Outline outlineItem(const syntax::Item *item) {
  if (const auto *data = dyn_cast<syntax::DataItem>(item))
    return outlineData(data);
  Kind kind = Kind::Location;
  if (isa<syntax::ConstItem>(item))
    kind = Kind::Constant;
  else if (isa<syntax::AliasItem>(item))
    kind = Kind::Alias;
  else if (isa<syntax::FunctionItem>(item))
    kind = Kind::Function;
  else if (isa<syntax::ChoreoItem>(item))
    kind = Kind::Choreography;
  return makeOutline(kind, item->name, item->range);
}

void sema::buildIndex(const syntax::Module &module, ArrayRef<Mention> mentions,
                      ArrayRef<Mention> candidates, TypeContext &types,
                      SourceIndex &index) {
  for (const Mention &mention : mentions)
    if (!mention.symbol.isBroken())
      index.occurrences.push_back(describe(mention, types));
  for (const Mention &candidate : candidates)
    if (!candidate.symbol.isBroken())
      index.candidates.push_back(describe(candidate, types));
  for (const syntax::Item *item : module.items)
    if (!item->isPrelude)
      index.items.push_back(outlineItem(item));
}
