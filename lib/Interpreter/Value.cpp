// The storage of the interpreter's values.

#include "Value.h"

using namespace lamfork;
using namespace lamfork::interp;

namespace {

struct Bytes : Object {
  explicit Bytes(std::string text) : text(std::move(text)) {}
  std::string text;
};

struct Parts : Object {
  Parts(std::vector<Value> values, const sema::Variant *variant)
      : values(std::move(values)), variant(variant) {}
  std::vector<Value> values;
  const sema::Variant *variant;
};

struct ClosureObject : Object {
  explicit ClosureObject(Closure closure) : closure(std::move(closure)) {}
  Closure closure;
};

} // namespace

Value Value::ofInteger(sema::Type::Kind type, uint64_t bits) {
  Value integer(Kind::Int, type == sema::Type::Kind::Int
                               ? bits
                               : sema::wrapInteger(type, bits));
  integer.numberKind = type;
  return integer;
}

Value Value::ofFloat(double value, sema::Type::Kind type) {
  assert(sema::isFloat(type) && "not a float type");
  if (type == sema::Type::Kind::Float32)
    value = static_cast<float>(value);
  Value real(Kind::Float, std::bit_cast<int64_t>(value));
  real.numberKind = type;
  return real;
}

Value Value::ofString(std::string text) {
  int64_t size = text.size();
  return {Kind::String, 0, size, new Bytes(std::move(text))};
}

Value Value::ofParts(Kind kind, std::vector<Value> parts,
                     const sema::Variant *variant) {
  int64_t size = parts.size();
  return {kind, 0, size, new Parts(std::move(parts), variant)};
}

Value Value::ofArray(std::vector<Value> elements) {
  return ofParts(Kind::Array, std::move(elements));
}

Value Value::ofSet(ArrayRef<LocationId> members) {
  std::vector<Value> names;
  for (LocationId member : members)
    names.push_back(ofLocation(member));
  return ofParts(Kind::Set, std::move(names));
}

Value Value::ofTuple(std::vector<Value> elements) {
  return elements.empty() ? unit() : ofParts(Kind::Tuple, std::move(elements));
}

Value Value::ofVariant(const sema::Variant *variant,
                       std::vector<Value> fields) {
  return ofParts(Kind::Variant, std::move(fields), variant);
}

Value Value::ofClosure(Closure closure) {
  return {Kind::Closure, 0, 0, new ClosureObject(std::move(closure))};
}

StringRef Value::getString() const {
  if (length == 0)
    return {};
  return StringRef(static_cast<Bytes &>(*object).text).substr(word, length);
}

Value Value::ofEach(ArrayRef<LocationId> holders, std::vector<Value> values) {
  assert(holders.size() == values.size() && "one value for each holder");
  if (values.empty())
    return {};
  if (values.size() == 1 ||
      (values.front().is(Kind::Tuple) && values.front().length == 0))
    return std::move(values.front());
  return ofParts(Kind::Each, {ofSet(holders), ofArray(std::move(values))});
}

Value Value::getPart(size_t index) const {
  if (!is(Kind::Each))
    return is(Kind::Absent) ? Value() : getParts()[index];
  std::vector<Value> parts;
  for (const Value &own : getParts().back().getParts())
    parts.push_back(own.getPart(index));
  return ofEach(getParts().front().getLocations(), std::move(parts));
}

Value Value::getOwn(LocationId holder) const {
  if (!is(Kind::Each))
    return *this;
  ArrayRef<Value> holders = getParts().front().getParts();
  const Value *found = llvm::partition_point(
      holders, [&](const Value &name) { return name.getInt() < holder; });
  assert(found != holders.end() && found->getInt() == holder &&
         "only a holder has a value");
  return getParts().back().getPart(found - holders.begin());
}

ArrayRef<Value> Value::getParts() const {
  if (length == 0)
    return {};
  return ArrayRef(static_cast<Parts &>(*object).values).slice(word, length);
}

Locations Value::getLocations() const {
  Locations result;
  if (is(Kind::Location) && word != 0)
    result.push_back(word);
  for (const Value &member : getParts())
    result.push_back(member.getInt());
  return result;
}

const sema::Variant *Value::getVariant() const {
  return static_cast<Parts &>(*object).variant;
}

const Closure &Value::getClosure() const {
  return static_cast<ClosureObject &>(*object).closure;
}

Value Value::slice(int64_t lo, int64_t hi) const {
  return {kind, word + lo, hi - lo, object.get()};
}

void Value::unshareParts() {
  if (isShared())
    *this = ofParts(kind, getParts().vec(), getVariant());
}

Value &Value::getMutablePart(size_t index) {
  unshareParts();
  return static_cast<Parts &>(*object).values[word + index];
}

void Value::append(StringRef bytes) {
  if (isShared())
    *this = ofString(getString().str());
  std::string &text = static_cast<Bytes &>(*object).text;
  text.resize(word + length);
  text += bytes;
  length += bytes.size();
}

void Value::append(ArrayRef<Value> elements) {
  unshareParts();
  std::vector<Value> &values = static_cast<Parts &>(*object).values;
  values.resize(word + length);
  values.insert(values.end(), elements.begin(), elements.end());
  length += elements.size();
}
