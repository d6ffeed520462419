// Writes a library's Python module: the code of support.py, and then a typed
// function for each export.

#include "Names.h"
#include "lamfork/Library/Interface.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/JSON.h"

using namespace lamfork;
using namespace lamfork::library;
using llvm::formatv;

static constexpr StringRef support =
#include "support.py.inc"
    ;

static bool isKeyword(StringRef name) {
  return isAmong(name, "False None True and as assert async await break class "
                       "continue def del elif else except finally for from "
                       "global if import in is lambda nonlocal not or pass "
                       "raise return try while with yield");
}

/// All that the support code defines or uses has one of these names.
static bool isReservedInModule(StringRef name) {
  return isKeyword(name) ||
         isAmong(name, "Error OverflowError RuntimeError TypeError ValueError "
                       "set_workers _result") ||
         (name.starts_with("_") && support.contains(name));
}

/// A string of JSON is one of Python too.
static std::string quote(StringRef text) {
  return formatv("{0}", llvm::json::Value(llvm::json::fixUTF8(text)));
}

static std::string spellInNumPy(StringRef number) {
  if (number == "Bool")
    return "bool_";
  return number.lower() + (llvm::isDigit(number.back()) ? "" : "64");
}

namespace {
class ModuleWriter {
public:
  ModuleWriter(const Interface &interface, std::string &text);

  void writeStruct(const PlainType &type);
  void writeFunction(const Function &function);

private:
  std::string annotate(const PlainType &type) const;
  std::string annotate(const Value &value, bool isResult) const;
  std::string describe(const PlainType &type) const;
  std::string describe(const Value &value) const;
  void writeComment(StringRef comment);

  llvm::raw_string_ostream out;
  /// The names of the structs and functions, and of each struct's dtype.
  llvm::DenseMap<const void *, std::string> names;
};
} // namespace

ModuleWriter::ModuleWriter(const Interface &interface, std::string &text)
    : out(text) {
  std::vector<const void *> items;
  std::vector<std::string> wanted;
  for (const Function &function : interface.functions) {
    items.push_back(&function);
    wanted.push_back(function.name);
  }
  for (const PlainType &type : interface.types)
    if (type.isStruct()) {
      llvm::append_values(items, &type, &type.fields);
      llvm::append_values(wanted, type.name, type.name + "_dtype");
    }
  for (auto [item, name] :
       llvm::zip_equal(items, settleNames(wanted, isReservedInModule)))
    names[item] = name;
}

std::string ModuleWriter::annotate(const PlainType &type) const {
  if (type.isStruct())
    return names.at(&type);
  if (type.name == "Bool")
    return "_py.bool";
  return StringRef(type.name).starts_with("Float") ? "_py.float" : "_py.int";
}

std::string ModuleWriter::annotate(const Value &value, bool isResult) const {
  if (value.shape == Value::Shape::String)
    return "_py.str";
  if (value.shape == Value::Shape::Single)
    return annotate(*value.type);
  if (!isResult)
    return "_npt.ArrayLike";
  return formatv("_npt.NDArray[_np.{0}]", value.type->isStruct()
                                              ? "void"
                                              : spellInNumPy(value.type->name));
}

/// The support code's object for the type.
std::string ModuleWriter::describe(const PlainType &type) const {
  if (type.isStruct())
    return formatv("_structs[\"{0}\"]", names.at(&type));
  return formatv("_Number(\"{0}\", _np.{1})", type.name,
                 spellInNumPy(type.name));
}

std::string ModuleWriter::describe(const Value &value) const {
  if (value.shape == Value::Shape::String)
    return "_String()";
  return formatv(value.hasLength() ? "_Array({0})" : "{0}",
                 describe(*value.type));
}

void ModuleWriter::writeComment(StringRef comment) {
  if (!comment.empty())
    out << "    " << quote(comment) << "\n";
}

void ModuleWriter::writeStruct(const PlainType &type) {
  StringRef name = names.at(&type);
  // No field of a named tuple may start with `_`.
  std::vector<std::string> fields;
  for (const PlainType::Field &field : type.fields)
    fields.push_back((field.name.starts_with("_") ? "field" : "") + field.name);
  fields = settleNames(fields, isKeyword);

  out << "\n\nclass " << name << "(_typing.NamedTuple):\n";
  writeComment(type.comment);
  std::vector<std::string> types;
  for (auto [field, fieldName] : llvm::zip_equal(type.fields, fields)) {
    out << "    " << fieldName << ": " << annotate(*field.type) << "\n";
    types.push_back(describe(*field.type));
  }
  out << formatv("\n\n{0} = _Struct({1}, [{2}])\n{3} = {0}.dtype\n",
                 describe(type), name, llvm::join(types, ", "),
                 names.at(&type.fields));
}

void ModuleWriter::writeFunction(const Function &function) {
  StringRef name = names.at(&function);
  std::vector<std::string> arguments;
  for (const Value &value : function.parameters)
    arguments.push_back(value.name);
  arguments = settleNames(arguments, isReservedInModule);

  out << formatv(
      "\n\n_functions[\"{0}\"] = _Function(\"{0}\", _library[\"{1}\"], {{\n",
      name, function.cName);
  std::vector<std::string> parameters;
  for (auto [value, argument] :
       llvm::zip_equal(function.parameters, arguments)) {
    out << formatv("    \"{0}\": {1},\n", argument, describe(value));
    parameters.push_back(argument + ": " + annotate(value, /*isResult=*/false));
  }
  out << "}, [\n";
  std::vector<std::string> results;
  for (const Value &value : function.results) {
    out << "    " << describe(value) << ",\n";
    results.push_back(annotate(value, /*isResult=*/true));
  }
  std::string result = results.empty() ? "None" : llvm::join(results, ", ");
  if (results.size() > 1)
    result = "_py.tuple[" + result + "]";

  out << formatv("])\n\n\ndef {0}({1}) -> {2}:\n", name,
                 llvm::join(parameters, ", "), result);
  writeComment(function.comment);
  out << formatv(
      "    _result: {0} = _functions[\"{1}\"]({2})\n    return _result\n",
      result, name, llvm::join(arguments, ", "));
}

std::string library::writePythonModule(const Interface &interface,
                                       StringRef libraryFile) {
  std::string text = support.str();
  for (auto [placeholder, value] :
       {std::pair<StringRef, StringRef>{"\"@LIBRARY@\"", libraryFile},
        {"\"@PREFIX@\"", interface.prefix}})
    text.replace(text.find(placeholder), placeholder.size(), quote(value));
  ModuleWriter writer(interface, text);
  for (const PlainType &type : interface.types)
    if (type.isStruct())
      writer.writeStruct(type);
  for (const Function &function : interface.functions)
    writer.writeFunction(function);
  return text;
}
