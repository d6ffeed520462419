// Gives a program's exports their types and names in C.

#include "lamfork/Library/Interface.h"
#include "Names.h"
#include "lamfork/ABI/Entries.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/Support/ConvertUTF.h"

using namespace lamfork;
using namespace lamfork::library;

/// The keywords of C and C++, and the macros and types that a host is likely to
/// have included.
static bool isReservedInC(StringRef name) {
  static constexpr StringRef words =
      "alignas alignof and and_eq asm auto bitand bitor bool break case catch "
      "char char8_t char16_t char32_t class co_await co_return co_yield compl "
      "concept const const_cast consteval constexpr constinit continue "
      "decltype default delete do double dynamic_cast else enum explicit "
      "export extern false float for friend goto if inline int long mutable "
      "namespace new noexcept not not_eq nullptr operator or or_eq private "
      "protected public register reinterpret_cast requires restrict return "
      "short signed sizeof static static_assert static_cast struct switch "
      "template this thread_local throw true try typedef typeid typename "
      "typeof typeof_unqual union unsigned using virtual void volatile wchar_t "
      "while xor xor_eq _Alignas _Alignof _Atomic _BitInt _Bool _Complex "
      "_Generic _Imaginary _Noreturn _Pragma _Static_assert _Thread_local "
      "int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t "
      "complex imaginary noreturn errno stdin stdout stderr linux unix "
      "EOF I INFINITY NAN NULL";
  return isAmong(name, words);
}

static std::string makePrefix(StringRef stem) {
  std::string prefix;
  while (!stem.empty()) {
    char first = stem.front();
    bool isAllowed =
        prefix.empty() ? llvm::isAlpha(first) : llvm::isAlnum(first);
    prefix += isAllowed ? first : '_';
    stem = stem.substr(llvm::getNumBytesForUTF8(first));
  }
  return prefix;
}

static std::string spellInC(StringRef number) {
  if (number == "Bool")
    return "bool";
  if (number.starts_with("Float"))
    return number == "Float" ? "double" : "float";
  return number == "Int" ? "int64_t" : number.lower() + "_t";
}

namespace {
class Describer {
public:
  Describer(const SourceManager &sources, Interface &interface)
      : sources(sources), interface(interface) {}

  Function describe(const sema::FunctionDecl *function);

private:
  std::string findComment(SourceRange name) const {
    return sources.getFile(name.begin).getCommentAbove(name);
  }
  const PlainType *describePlain(const sema::Type *type);
  Value describe(const sema::Type *type, const llvm::Twine &name);

  const SourceManager &sources;
  Interface &interface;
  llvm::DenseMap<const sema::Type *, const PlainType *> known;
};
} // namespace

const PlainType *Describer::describePlain(const sema::Type *type) {
  if (const PlainType *plain = known.lookup(type))
    return plain;
  PlainType plain;
  if (const auto *nominal = dyn_cast<sema::NominalType>(type)) {
    const sema::TypeDecl *decl = nominal->decl;
    plain.name = decl->name;
    plain.comment = findComment(decl->range);

    std::vector<std::string> names;
    for (const sema::Field &field : decl->variants.front()->fields) {
      names.push_back(field.name.str());
      plain.fields.push_back({field.name.str(), "", describePlain(field.type),
                              findComment(field.range)});
    }
    for (auto [field, name] :
         llvm::zip_equal(plain.fields, settleNames(names, isReservedInC)))
      field.cName = name;
  } else {
    plain.name = sema::toString(type);
    plain.cName = spellInC(plain.name);
  }
  return known[type] = &interface.types.emplace_back(std::move(plain));
}

Value Describer::describe(const sema::Type *type, const llvm::Twine &name) {
  Value value = {Value::Shape::String, nullptr, name.str(), name.str()};
  if (type->is(sema::Type::Kind::String))
    return value;
  const auto *array = dyn_cast<sema::ArrayType>(type);
  value.shape = array ? Value::Shape::Array : Value::Shape::Single;
  value.type = describePlain(array ? array->element : type);
  return value;
}

Function Describer::describe(const sema::FunctionDecl *decl) {
  Function function;
  function.name = decl->name;
  function.cName = interface.prefix + "_" + function.name;
  function.entry = getEntryName(decl->name);
  function.comment = findComment(decl->range);
  for (const sema::Variable *parameter : decl->params)
    function.parameters.push_back(describe(parameter->type, parameter->name));
  if (const auto *tuple = dyn_cast<sema::TupleType>(decl->type->result))
    for (auto [index, member] : llvm::enumerate(tuple->elements))
      function.results.push_back(
          describe(member, "result" + llvm::Twine(index)));
  else
    function.results.push_back(describe(decl->type->result, "result"));
  return function;
}

static void nameStructs(Interface &interface) {
  std::vector<std::string> symbols = interface.getSymbols();
  std::vector<std::string> names;
  for (const PlainType &type : interface.types)
    if (type.isStruct())
      names.push_back(interface.prefix + "_" + type.name);
  names = settleNames(
      names, [&](StringRef name) { return llvm::is_contained(symbols, name); });
  auto name = names.begin();
  for (PlainType &type : interface.types)
    if (type.isStruct())
      type.cName = *name++;
}

static void nameParameters(Function &function, const Interface &interface) {
  llvm::StringSet<> taken;
  for (const PlainType &type : interface.types)
    taken.insert(type.cName);
  for (const Value &result : function.results) {
    taken.insert(result.cName);
    if (result.hasLength())
      taken.insert(result.cName + "_length");
  }
  // Those with a length go first, so that a clash with it renames the other.
  for (bool hasLength : {true, false})
    for (Value &parameter : function.parameters) {
      if (parameter.hasLength() != hasLength)
        continue;
      std::string &name = parameter.cName;
      while (isReservedInC(name) || taken.contains(name) ||
             (hasLength && taken.contains(name + "_length")))
        name += '_';
      taken.insert(name);
      if (hasLength)
        taken.insert(name + "_length");
    }
}

std::vector<std::string> Interface::getSymbols() const {
  std::vector<std::string> symbols = {prefix + "_free", prefix + "_error",
                                      prefix + "_set_workers"};
  for (const Function &function : functions)
    symbols.push_back(function.cName);
  return symbols;
}

Interface library::describeExports(const sema::Program &program,
                                   const SourceManager &sources,
                                   StringRef stem) {
  Interface interface;
  interface.prefix = makePrefix(stem);
  Describer describer(sources, interface);
  for (const sema::FunctionDecl *function : program.exports)
    interface.functions.push_back(describer.describe(function));
  nameStructs(interface);
  for (Function &function : interface.functions)
    nameParameters(function, interface);
  return interface;
}
