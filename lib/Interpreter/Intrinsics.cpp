// The primitives of the prelude, which intrinsics.lfk declares.

#include "Evaluator.h"

#include "lamfork/Runtime/Text.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"

#include <chrono>
#include <cmath>
#include <iostream>
#include <limits>
#include <thread>

#include <unistd.h>

using namespace lamfork;
using namespace lamfork::interp;

static Value makeOutcome(bool succeeded, Value value) {
  return Value::ofTuple({Value::ofBool(succeeded), std::move(value)});
}

static int64_t toInt(double real) {
  using Limits = std::numeric_limits<int64_t>;
  if (std::fabs(real) < 0x1p63)
    return static_cast<int64_t>(real);
  return real > 0 ? Limits::max() : real < 0 ? Limits::min() : 0;
}

static Value toSet(const Value &names) {
  Locations members = names.getLocations();
  llvm::erase(members, 0);
  llvm::sort(members);
  return Value::ofSet({members.begin(), llvm::unique(members)});
}

static bool fitsInMemory(uint64_t length) {
  static const uint64_t bytes = sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
  return length < bytes / sizeof(Value);
}

using RealFunction = double (*)(double);

static RealFunction findRealFunction(StringRef name) {
  return llvm::StringSwitch<RealFunction>(name)
      .Case("_absFloat", fabs)
      .Case("_sqrt", sqrt)
      .Case("_exp", exp)
      .Case("_log", log)
      .Case("_sin", sin)
      .Case("_cos", cos)
      .Case("_floor", floor)
      .Default(nullptr);
}

Value Evaluator::callIntrinsic(StringRef name, Values &arguments,
                               SourceRange site) {
  if (name == "_absent")
    return {};
  if (arguments.empty())
    return callInputOutput(name, arguments, site);
  Value &first = arguments.front();
  const Value &last = arguments.back();

  if (name == "_lenArray" || name == "_lenString")
    return Value::ofInt(first.getLength());
  if (name == "_load")
    return first.getPart(last.getInt());
  if (name == "_store") {
    first.getMutablePart(arguments[1].getInt()) = last;
    return std::move(first);
  }
  if (name == "_cutArray" || name == "_cutString")
    return first.slice(arguments[1].getInt(), last.getInt());
  if (name == "_push" || name == "_concatArray") {
    first.append(name == "_push" ? ArrayRef(last) : last.getParts());
    return std::move(first);
  }
  if (name == "_pushByte" || name == "_concatString" || name == "_format") {
    std::string suffix;
    if (name == "_pushByte")
      suffix = static_cast<char>(last.getInt());
    else if (name == "_format")
      format(last, suffix);
    first.append(name == "_concatString" ? last.getString() : suffix);
    return std::move(first);
  }
  if (name == "_blank") {
    int64_t length = first.getInt();
    if (length < 0)
      return fail(site, "the length " + llvm::Twine(length) + " is negative");
    if (!fitsInMemory(length))
      return fail(site, "out of memory");
    return Value::ofArray(Values(length));
  }

  if (name == "_compare")
    return Value::ofInt(compare(first, last, /*onlyEquality=*/false, site));
  if (name == "_hash")
    return Value::ofInt(hash(first, site));
  if (name == "_toString")
    return Value::ofString(toString(first));
  if (name == "_panic")
    return fail(site, first.getString());
  if (name == "_toSet")
    return toSet(first);
  if (name == "_members")
    return Value::ofArray(first.getParts().vec());

  if (name == "_parseFloat") {
    std::optional<double> real = parseFloat(first.getString());
    return makeOutcome(real.has_value(), Value::ofFloat(real.value_or(0)));
  }
  if (name == "_toFloat")
    return Value::ofFloat(static_cast<double>(first.getInt()));
  if (name == "_toInt")
    return Value::ofInt(toInt(first.getFloat()));
  if (name == "_pow")
    return Value::ofFloat(std::pow(first.getFloat(), last.getFloat()));
  if (RealFunction function = findRealFunction(name))
    return Value::ofFloat(function(first.getFloat()));
  return callInputOutput(name, arguments, site);
}

//===----------------------------------------------------------------------===//
// The outside world
//===----------------------------------------------------------------------===//

static Value makeFailure(StringRef path, std::error_code error) {
  return makeOutcome(false,
                     Value::ofString(path.str() + ": " + error.message()));
}

static Value readLine() {
  std::string line;
  bool hasLine = static_cast<bool>(std::getline(std::cin, line));
  if (line.ends_with('\r') && !std::cin.eof())
    line.pop_back();
  return makeOutcome(hasLine, Value::ofString(std::move(line)));
}

static Value readFile(StringRef path) {
  auto contents = llvm::MemoryBuffer::getFileAsStream(path);
  if (!contents)
    return makeFailure(path, contents.getError());
  return makeOutcome(true, Value::ofString((*contents)->getBuffer().str()));
}

static Value writeFile(StringRef path, StringRef text) {
  int descriptor = -1;
  if (std::error_code error = llvm::sys::fs::openFileForWrite(path, descriptor))
    return makeFailure(path, error);
  llvm::raw_fd_ostream file(descriptor, /*shouldClose=*/true);
  file << text;
  file.close();
  std::error_code error = file.error();
  file.clear_error();
  return error ? makeFailure(path, error)
               : makeOutcome(true, Value::ofString(""));
}

Value Evaluator::callInputOutput(StringRef name, Values &arguments,
                                 SourceRange site) {
  using Seconds = std::chrono::duration<double>;
  if (name == "_print") {
    StringRef line = arguments[0].getString();
    if (options.prints)
      llvm::outs() << line << '\n';
    hasPrinted = true;
    if (options.observer)
      record({Event::Kind::Print, {here}, {}, {}, line.str()});
    checkOutput(site);
    return Value::unit();
  }
  if (name == "_argumentCount")
    return Value::ofInt(options.arguments.size());
  if (name == "_argument")
    return Value::ofString(options.arguments[arguments[0].getInt()]);
  if (name == "_now")
    return Value::ofFloat(
        Seconds(std::chrono::steady_clock::now().time_since_epoch()).count());
  if (name == "_exit")
    return halt(static_cast<int>(arguments[0].getInt() & 0xFF));

  // The rest may wait or may be seen from outside, so earlier lines come first.
  llvm::outs().flush();
  if (name == "_eprint") {
    llvm::errs() << arguments[0].getString() << '\n';
    return Value::unit();
  }
  if (name == "_sleep") {
    constexpr double century = 3.2e9;
    if (double seconds = arguments[0].getFloat(); seconds > 0)
      std::this_thread::sleep_for(Seconds(std::min(seconds, century)));
    return Value::unit();
  }
  if (name == "_readLine")
    return readLine();
  StringRef path = arguments[0].getString();
  if (path.contains('\0'))
    return makeFailure(path, std::make_error_code(std::errc::invalid_argument));
  if (name == "_readFile")
    return readFile(path);
  if (name == "_writeFile")
    return writeFile(path, arguments[1].getString());
  llvm::report_fatal_error("the prelude has the unknown intrinsic " + name);
}
