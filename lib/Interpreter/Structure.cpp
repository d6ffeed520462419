// Comparison, hashing and text of values, by their structure.

#include "Evaluator.h"

#include "lamfork/Runtime/Text.h"
#include "llvm/ADT/STLExtras.h"

#include <cmath>

using namespace lamfork;
using namespace lamfork::interp;

/// A struct of the prelude, such as a map, may have operations of its own.
const sema::StructuralFunctions &
Evaluator::getOwnFunctions(const Value &variant) {
  return variant.getVariant()->parent->structural;
}

static const sema::FunctionDecl *
findComparison(const sema::StructuralFunctions &own, bool onlyEquality,
               bool isTotal) {
  const sema::FunctionDecl *total =
      onlyEquality ? own.equalTotal : own.compareTotal;
  if (isTotal && total)
    return total;
  return onlyEquality ? own.equal : own.compare;
}

/// With `onlyEquality`, any result but Equal may stand for a difference. If it
/// `isTotal`, all NaNs are one value above `inf`.
Evaluator::Order Evaluator::compare(const Value &left, const Value &right,
                                    bool onlyEquality, SourceRange site,
                                    bool isTotal) {
  auto order = [](auto a, auto b) {
    return a < b ? Less : a > b ? Greater : a == b ? Equal : Unordered;
  };
  if (!hasStackLeft(site))
    return Unordered;
  switch (left.getKind()) {
  case Value::Kind::Float:
    if (isTotal &&
        (std::isnan(left.getFloat()) || std::isnan(right.getFloat())))
      return order(std::isnan(left.getFloat()), std::isnan(right.getFloat()));
    return order(left.getFloat(), right.getFloat());
  case Value::Kind::String:
    return order(left.getString().compare(right.getString()), 0);
  case Value::Kind::Closure:
    fail(site, "functions cannot be compared");
    return Unordered;
  case Value::Kind::Variant:
    if (const sema::FunctionDecl *own =
            findComparison(getOwnFunctions(left), onlyEquality, isTotal)) {
      int64_t result = callFunction(own, {left, right}, site).getInt();
      return static_cast<Order>(onlyEquality ? !result : result);
    }
    if (left.getVariant() != right.getVariant())
      return order(left.getVariant()->index, right.getVariant()->index);
    [[fallthrough]];
  case Value::Kind::Array:
  case Value::Kind::Set:
  case Value::Kind::Tuple:
    if (onlyEquality && left.getLength() != right.getLength())
      return Unordered;
    for (auto [first, second] : llvm::zip(left.getParts(), right.getParts()))
      if (Order part = compare(first, second, onlyEquality, site, isTotal);
          part != Equal)
        return part;
    return order(left.getLength(), right.getLength());
  default:
    return isBelow(left, right) ? Less : isBelow(right, left) ? Greater : Equal;
  }
}

//===----------------------------------------------------------------------===//
// Hashes, which are those of compiled code so that both print the same
//===----------------------------------------------------------------------===//

static uint64_t hashWord(uint64_t word) {
  for (int round = 0; round < 2; ++round)
    word = (word ^ (word >> 32)) * 0xD6E8FEB86659FD93;
  return word ^ (word >> 32);
}

uint64_t Evaluator::hash(const Value &value, SourceRange site) {
  uint64_t result = 0;
  if (!hasStackLeft(site))
    return result;
  switch (value.getKind()) {
  case Value::Kind::Float:
    if (std::isnan(value.getFloat()))
      return hashWord(0x7FF8000000000000);
    return hashWord(Value::ofFloat(value.getFloat() + 0.0).getInt());
  case Value::Kind::String:
    return hashBytes(value.getString());
  case Value::Kind::Closure:
    return fail(site, "a function cannot be hashed").getInt();
  case Value::Kind::Variant:
    if (const sema::FunctionDecl *own = getOwnFunctions(value).hash)
      return callFunction(own, {value}, site).getInt();
    result = value.getVariant()->index;
    break;
  case Value::Kind::Array:
  case Value::Kind::Set:
    result = value.getLength();
    break;
  case Value::Kind::Tuple:
    break;
  default:
    return hashWord(value.getInt());
  }
  for (const Value &part : value.getParts())
    result = hashWord(result * 0x9E3779B97F4A7C15 + hash(part, site));
  return result;
}

//===----------------------------------------------------------------------===//
// Text
//===----------------------------------------------------------------------===//

static void appendQuoted(StringRef bytes, std::string &text) {
  constexpr llvm::StringLiteral special =
      llvm::StringLiteral::withInnerNUL("\\\"\n\r\t\0");
  constexpr llvm::StringLiteral escapes = "\\\"nrt0";
  text += '"';
  for (char byte : bytes) {
    size_t position = special.find(byte);
    if (position == StringRef::npos)
      text += byte;
    else
      text += {'\\', escapes[position]};
  }
  text += '"';
}

/// With a `limit`, it shows only the start of a long array, and may stop once
/// `text` is longer than that.
void Evaluator::format(const Value &value, std::string &text, size_t limit) {
  bool isAbridged = limit != std::string::npos &&
                    value.is(Value::Kind::Array) && value.getLength() > 8;
  auto formatParts = [&](StringRef brackets, ArrayRef<sema::Field> fields) {
    text += brackets.front();
    for (auto [index, part] : llvm::enumerate(value.getParts())) {
      if (text.size() > limit)
        break;
      if (index > 0)
        text += ", ";
      if (isAbridged && index == 2) {
        text += "... " + std::to_string(value.getLength() - 2) + " more";
        break;
      }
      if (!fields.empty() && !fields[index].name.empty())
        text += (fields[index].name + ": ").str();
      format(part, text, limit);
    }
    text += brackets.back();
  };
  if (isUnwinding() || !hasStackLeft({}))
    return;

  switch (value.getKind()) {
  case Value::Kind::Each:
    llvm_unreachable("a location sees only its own value");
  case Value::Kind::Absent:
    text += "_";
    return;
  case Value::Kind::Int:
    text += sema::isUnsigned(value.getNumberKind())
                ? std::to_string(static_cast<uint64_t>(value.getInt()))
                : std::to_string(value.getInt());
    return;
  case Value::Kind::Float:
    text += value.getNumberKind() == sema::Type::Kind::Float32
                ? formatFloat(static_cast<float>(value.getFloat()))
                : formatFloat(value.getFloat());
    return;
  case Value::Kind::Bool:
    text += value.getInt() ? "true" : "false";
    return;
  case Value::Kind::Location:
    text += getName(value.getInt());
    return;
  case Value::Kind::String:
    return appendQuoted(value.getString().take_front(limit), text);
  case Value::Kind::Closure:
    text += "<fn>";
    return;
  case Value::Kind::Array:
    return formatParts("[]", {});
  case Value::Kind::Set:
    return formatParts("{}", {});
  case Value::Kind::Tuple:
    return formatParts("()", {});
  case Value::Kind::Variant:
    break;
  }

  if (const sema::FunctionDecl *own = getOwnFunctions(value).format) {
    Value shown = callFunction(own, {Value::ofString(""), value},
                               value.getVariant()->range);
    text += shown.getString();
    return;
  }
  const sema::Variant *variant = value.getVariant();
  text += variant->name;
  if (!variant->fields.empty() ||
      variant->parent->kind == sema::TypeDecl::Kind::Struct)
    formatParts("()", variant->fields);
}

std::string Evaluator::toString(const Value &value) {
  if (value.is(Value::Kind::String))
    return value.getString().str();
  std::string text;
  format(value, text);
  return text;
}
