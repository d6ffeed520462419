// The primitives of the prelude, which intrinsics.lfk declares.

#include "Evaluator.h"

#include "lamfork/Math/Math.h"
#include "lamfork/Runtime/SystemIO.h"
#include "lamfork/Runtime/Text.h"
#include "llvm/ADT/STLExtras.h"

#include <chrono>
#include <cmath>
#include <thread>

#include <unistd.h>

using namespace lamfork;
using namespace lamfork::interp;

namespace {

// The types of intrinsics.lfk.
using Int = int64_t;
using Float = double;
using Bool = bool;
struct UInt8;
struct Unit {};
struct String : Value {
  String(Value value) : Value(std::move(value)) {}
  String(std::string text) : Value(ofString(std::move(text))) {}
};
template <typename Element>
struct Array : Value {
  Array(Value value) : Value(std::move(value)) {}
};
template <typename First, typename Second>
using Pair = std::pair<First, Second>;
using T = Value;
using F = Value;
using L = Value;
using S = Value;

using Outcome = Pair<Bool, String>;
using Seconds = std::chrono::duration<double>;

} // namespace

template <typename Type>
static Type unwrap(Value &value) {
  if constexpr (std::is_same_v<Type, Int>)
    return value.getInt();
  else if constexpr (std::is_same_v<Type, Float>)
    return value.getFloat();
  else
    return std::move(value);
}

static Value wrap(Int value) { return Value::ofInt(value); }
static Value wrap(Float value) { return Value::ofFloat(value); }
static Value wrap(Bool value) { return Value::ofBool(value); }
static Value wrap(Unit) { return Value::unit(); }
static Value wrap(Value value) { return value; }
template <typename First, typename Second>
static Value wrap(Pair<First, Second> pair) {
  return Value::ofTuple(
      {wrap(std::move(pair.first)), wrap(std::move(pair.second))});
}

/// Evaluates one call of an intrinsic.
class Evaluator::Intrinsics {
public:
  Intrinsics(Evaluator &evaluator, SourceRange site)
      : evaluator(evaluator), site(site) {}

#define INTRINSIC(Name, Parameters, ...) __VA_ARGS__ Name Parameters;
#include "lamfork/Intrinsics.def"

  template <typename Result, typename... Parameters>
  Value call(Result (Intrinsics::*intrinsic)(Parameters...), Values &args) {
    assert(args.size() == sizeof...(Parameters) && "the call was checked");
    return [&]<size_t... Index>(std::index_sequence<Index...>) {
      return wrap((this->*intrinsic)(unwrap<Parameters>(args[Index])...));
    }(std::index_sequence_for<Parameters...>());
  }

private:
  Unit output(StringRef text, StringRef ending);
  /// Earlier lines come before whatever may wait or be seen from outside.
  void flush() { evaluator.checkOutput(io::flushOutput(), site); }
  template <typename Access, typename... Arguments>
  Outcome accessFile(Access access, const String &path, Arguments &&...rest) {
    flush();
    if (evaluator.isUnwinding())
      return {false, std::string()};
    io::Outcome outcome = access(path.getString(), rest...);
    return {outcome.succeeded, std::move(outcome.text)};
  }

  Evaluator &evaluator;
  SourceRange site;
};

Value Evaluator::callIntrinsic(StringRef name, Values &arguments,
                               SourceRange site) {
  using Implementation = Value (*)(Intrinsics, Values &);
  static const llvm::StringMap<Implementation> implementations = {
#define INTRINSIC(Name, ...)                                                   \
  {"_" #Name, [](Intrinsics intrinsics, Values &args) {                        \
     return intrinsics.call(&Intrinsics::Name, args);                          \
   }},
#include "lamfork/Intrinsics.def"
  };
  Implementation implementation = implementations.lookup(name);
  if (!implementation)
    llvm::report_fatal_error("the prelude has the unknown intrinsic " + name);
  return implementation({*this, site}, arguments);
}

//===----------------------------------------------------------------------===//
// Structure
//===----------------------------------------------------------------------===//

T Evaluator::Intrinsics::absent() { return {}; }

T Evaluator::Intrinsics::panic(String message) {
  return evaluator.fail(site, message.getString());
}

S Evaluator::Intrinsics::toSet(Array<L> names) {
  Locations members = names.getLocations();
  llvm::erase(members, 0);
  llvm::sort(members);
  return Value::ofSet({members.begin(), llvm::unique(members)});
}

Array<L> Evaluator::Intrinsics::members(S set) {
  return Value::ofArray(set.getParts().vec());
}

Int Evaluator::Intrinsics::compare(T a, T b) {
  return evaluator.compare(a, b, /*onlyEquality=*/false, site);
}

Int Evaluator::Intrinsics::order(T a, T b) {
  return evaluator.compare(a, b, /*onlyEquality=*/false, site,
                           /*isTotal=*/true);
}

Bool Evaluator::Intrinsics::isSame(T a, T b) {
  return evaluator.compare(a, b, /*onlyEquality=*/true, site,
                           /*isTotal=*/true) == Equal;
}

Int Evaluator::Intrinsics::hash(T x) { return evaluator.hash(x, site); }
Int Evaluator::Intrinsics::quickHash(T x) { return hash(std::move(x)); }
String Evaluator::Intrinsics::toString(T x) { return evaluator.toString(x); }

String Evaluator::Intrinsics::format(String text, T x) {
  std::string suffix;
  evaluator.format(x, suffix);
  text.append(suffix);
  return text;
}

//===----------------------------------------------------------------------===//
// Arrays and strings
//===----------------------------------------------------------------------===//

static uint64_t getMemoryBytes() {
  static const uint64_t bytes = sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
  return bytes;
}

Array<T> Evaluator::Intrinsics::blank(Int length) {
  if (length < 0)
    return evaluator.fail(site,
                          "the length " + llvm::Twine(length) + " is negative");
  if (uint64_t(length) >= getMemoryBytes() / sizeof(Value))
    return evaluator.fail(site, "out of memory");
  return Value::ofArray(Values(length));
}

T Evaluator::Intrinsics::load(Array<T> xs, Int index) {
  return xs.getPart(index);
}

Pair<Array<T>, T> Evaluator::Intrinsics::take(Array<T> xs, Int index) {
  Value element = std::exchange(xs.getMutablePart(index), {});
  return {std::move(xs), std::move(element)};
}

Array<T> Evaluator::Intrinsics::store(Array<T> xs, Int index, T x) {
  xs.getMutablePart(index) = std::move(x);
  return xs;
}

Array<T> Evaluator::Intrinsics::push(Array<T> xs, T x) {
  xs.append(ArrayRef(x));
  return xs;
}

Int Evaluator::Intrinsics::lenArray(Array<T> xs) { return xs.getLength(); }

Array<T> Evaluator::Intrinsics::cutArray(Array<T> xs, Int lo, Int hi) {
  return xs.slice(lo, hi);
}

Pair<Array<T>, Array<T>> Evaluator::Intrinsics::split(Array<T> xs, Int index) {
  return {xs.slice(0, index), xs.slice(index, xs.getLength())};
}

Array<T> Evaluator::Intrinsics::concatArray(Array<T> xs, Array<T> ys) {
  if (xs.getLength() == 0)
    return ys;
  xs.append(ys.getParts());
  return xs;
}

Array<T> Evaluator::Intrinsics::reserveArray(Array<T> xs, Int) { return xs; }

Array<T> Evaluator::Intrinsics::compactArray(Array<T> xs) {
  return Value::ofArray(xs.getParts().vec());
}

// These answers are always safe, and lead the prelude along its serial paths.
Bool Evaluator::Intrinsics::isUnshared(Array<T>) { return false; }
Bool Evaluator::Intrinsics::adjoins(Array<T>, Array<T>) { return false; }
Bool Evaluator::Intrinsics::isForkHinted() { return false; }
Int Evaluator::Intrinsics::workerCount() { return 1; }
Int Evaluator::Intrinsics::rankCount() { return 1; }
Float Evaluator::Intrinsics::clock() { return 0; }
Unit Evaluator::Intrinsics::prefetch(Array<T>, Int) { return {}; }
Bool Evaluator::Intrinsics::mayReuse(F) { return false; }
Bool Evaluator::Intrinsics::onlyAdds(F) { return false; }

Pair<Array<T>, Array<T>> Evaluator::Intrinsics::absorb(Array<T> xs,
                                                       Array<T> ys) {
  return {std::move(xs), std::move(ys)};
}

Int Evaluator::Intrinsics::drawTicket(Array<Int>) {
  llvm_unreachable("one worker has nobody to share with");
}

T Evaluator::Intrinsics::addIfIntegers(T, T) {
  llvm_unreachable("no closure is known to only add");
}

Int Evaluator::Intrinsics::lenString(String s) { return s.getLength(); }

String Evaluator::Intrinsics::cutString(String s, Int lo, Int hi) {
  return s.slice(lo, hi);
}

String Evaluator::Intrinsics::concatString(String s, String t) {
  s.append(t.getString());
  return s;
}

String Evaluator::Intrinsics::compactString(String s) {
  return s.getString().str();
}

String Evaluator::Intrinsics::reserveString(String s, Int extra) {
  if (uint64_t(extra) >= getMemoryBytes())
    return evaluator.fail(site, "out of memory");
  return s;
}

Array<UInt8> Evaluator::Intrinsics::toBytes(String s) {
  Values bytes;
  for (uint8_t byte : s.getString().bytes())
    bytes.push_back(Value::ofInteger(sema::Type::Kind::UInt8, byte));
  return Value::ofArray(std::move(bytes));
}

String Evaluator::Intrinsics::fromBytesUInt8(Array<UInt8> bytes) {
  std::string text;
  for (const Value &byte : bytes.getParts())
    text += static_cast<char>(byte.getInt());
  return text;
}

String Evaluator::Intrinsics::pushByte(String s, Int byte) {
  s.append(std::string(1, static_cast<char>(byte)));
  return s;
}

Int Evaluator::Intrinsics::findString(String s, String part) {
  return findBytes(s.getString(), part.getString());
}

String Evaluator::Intrinsics::formatFixed(Float x, Int digits) {
  return lamfork::formatFixed(x, digits);
}

Pair<Bool, Float> Evaluator::Intrinsics::parseFloat(String s) {
  std::optional<double> real = lamfork::parseFloat(s.getString());
  return {real.has_value(), real.value_or(0)};
}

//===----------------------------------------------------------------------===//
// Numbers
//===----------------------------------------------------------------------===//

Float Evaluator::Intrinsics::absFloat(Float x) { return std::fabs(x); }
Float Evaluator::Intrinsics::sqrt(Float x) { return std::sqrt(x); }
Float Evaluator::Intrinsics::floor(Float x) { return std::floor(x); }
Float Evaluator::Intrinsics::ceil(Float x) { return std::ceil(x); }
Float Evaluator::Intrinsics::round(Float x) { return std::round(x); }
Float Evaluator::Intrinsics::exp(Float x) { return libm::exp(x); }
Float Evaluator::Intrinsics::log(Float x) { return libm::log(x); }
Float Evaluator::Intrinsics::sin(Float x) { return libm::sin(x); }
Float Evaluator::Intrinsics::cos(Float x) { return libm::cos(x); }
Float Evaluator::Intrinsics::tan(Float x) { return libm::tan(x); }
Float Evaluator::Intrinsics::log2(Float x) { return libm::log2(x); }
Float Evaluator::Intrinsics::log10(Float x) { return libm::log10(x); }
Float Evaluator::Intrinsics::asin(Float x) { return libm::asin(x); }
Float Evaluator::Intrinsics::acos(Float x) { return libm::acos(x); }
Float Evaluator::Intrinsics::atan(Float x) { return libm::atan(x); }
Float Evaluator::Intrinsics::pow(Float x, Float y) { return libm::pow(x, y); }

Float Evaluator::Intrinsics::atan2(Float y, Float x) {
  return libm::atan2(y, x);
}

Int Evaluator::Intrinsics::popCount(Int bits) {
  return std::popcount(uint64_t(bits));
}

Int Evaluator::Intrinsics::leadingZeros(Int bits) {
  return std::countl_zero(uint64_t(bits));
}

Int Evaluator::Intrinsics::trailingZeros(Int bits) {
  return std::countr_zero(uint64_t(bits));
}

//===----------------------------------------------------------------------===//
// The outside world
//===----------------------------------------------------------------------===//

Unit Evaluator::Intrinsics::output(StringRef text, StringRef ending) {
  evaluator.hasPrinted = true;
  if (evaluator.options.observer)
    evaluator.record(
        {Event::Kind::Print, {evaluator.here}, {}, {}, text.str()});
  if (evaluator.options.prints)
    evaluator.checkOutput(io::writeOutput(text, ending), site);
  return {};
}

Unit Evaluator::Intrinsics::print(String line) {
  return output(line.getString(), "\n");
}

Unit Evaluator::Intrinsics::write(String text) {
  return output(text.getString(), "");
}

Unit Evaluator::Intrinsics::eprint(String line) {
  flush();
  std::ignore = io::writeError(line.getString(), "\n");
  return {};
}

Int Evaluator::Intrinsics::argumentCount() {
  return evaluator.options.arguments.size();
}

String Evaluator::Intrinsics::argument(Int index) {
  return evaluator.options.arguments[index];
}

Outcome Evaluator::Intrinsics::env(String name) {
  std::string key = name.getString().str();
  bool isName = !StringRef(key).contains('\0') && !StringRef(key).contains('=');
  const char *value = isName ? std::getenv(key.c_str()) : nullptr;
  return {value != nullptr, std::string(value ? value : "")};
}

Outcome Evaluator::Intrinsics::readLine() {
  flush();
  std::optional<std::string> line;
  if (std::error_code error = io::readLine(line))
    evaluator.fail(site, "cannot read standard input: " + error.message());
  return {line.has_value(), line.value_or("")};
}

Outcome Evaluator::Intrinsics::readInput() {
  flush();
  io::Outcome outcome = io::readInput();
  return {outcome.succeeded, std::move(outcome.text)};
}

Outcome Evaluator::Intrinsics::readFile(String path) {
  return accessFile(io::readFile, path);
}

Outcome Evaluator::Intrinsics::readFileRange(String path, Int offset,
                                             Int length) {
  return accessFile(io::readFileRange, path, offset, length);
}

Outcome Evaluator::Intrinsics::writeFile(String path, String text) {
  return accessFile(io::writeFile, path, text.getString());
}

Outcome Evaluator::Intrinsics::appendFile(String path, String text) {
  return accessFile(io::appendFile, path, text.getString());
}

Pair<Int, String> Evaluator::Intrinsics::fileSize(String path) {
  Int size = 0;
  auto [succeeded, reason] = accessFile(io::fileSize, path, size);
  return {succeeded ? size : -1, reason};
}

Outcome Evaluator::Intrinsics::listDir(String path) {
  return accessFile(io::listDir, path);
}

Float Evaluator::Intrinsics::now() {
  return Seconds(std::chrono::steady_clock::now().time_since_epoch()).count();
}

Unit Evaluator::Intrinsics::sleep(Float seconds) {
  flush();
  constexpr double century = 3.2e9;
  if (seconds > 0)
    std::this_thread::sleep_for(Seconds(std::min(seconds, century)));
  return {};
}

Unit Evaluator::Intrinsics::exit(Int status) {
  evaluator.halt(static_cast<int>(status & 0xFF));
  return {};
}
