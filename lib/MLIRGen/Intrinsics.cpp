// Emits the primitives of the prelude, which intrinsics.lfk declares.

#include "LocalGenerator.h"

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Runtime/Api.h"
#include "lamfork/Runtime/Heap.h"
#include "lamfork/Runtime/Strings.h"
#include "mlir/Dialect/Math/IR/Math.h"

#include <tuple>

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

namespace {

// The types of intrinsics.lfk, as operands.
using Int = TypedValue<IntegerType>;
using Float = TypedValue<FloatType>;
using String = TypedValue<lam::StringType>;
template <typename Element>
using Array = TypedValue<lam::ArrayType>;
using T = Value;
using F = TypedValue<lam::FnType>;
using L = Value;
using S = Value;

// Those that occur only as elements or results.
struct UInt8;
struct Bool;
struct Unit;
template <typename First, typename Second>
struct Pair;

/// Emits one call of an intrinsic, whose result has the type `type`.
class Emitter {
public:
  Emitter(OpBuilder &builder, Location loc, Type type)
      : builder(builder), loc(loc), type(type) {}

#define INTRINSIC(Name, Parameters, ...)                                       \
  Value Name Parameters;                                                       \
  using Name##Signature = __VA_ARGS__ Parameters;
#include "lamfork/Intrinsics.def"

  template <typename... Parameters>
  Value call(Value (Emitter::*intrinsic)(Parameters...), ValueRange args) {
    assert(args.size() == sizeof...(Parameters) && "the call was checked");
    return [&]<size_t... Index>(std::index_sequence<Index...>) {
      return (this->*intrinsic)(cast<Parameters>(args[Index])...);
    }(std::index_sequence_for<Parameters...>());
  }

private:
  /// An op that takes exactly these operands and has the intrinsic's result.
  template <typename Op, typename... Operands>
  Value make(Operands... operands) {
    SmallVector<Value, 3> values{operands...};
    return builder
        .create(loc, builder.getStringAttr(Op::getOperationName()), values,
                type)
        ->getResult(0);
  }

  OpBuilder &builder;
  Location loc;
  Type type;
};

} // namespace

//===----------------------------------------------------------------------===//
// Structure
//===----------------------------------------------------------------------===//

Value Emitter::absent() { return make<lam::AbsentOp>(); }
Value Emitter::panic(String message) { return make<lam::PanicOp>(message); }
Value Emitter::toSet(Array<L> names) { return make<lam::LocSetOp>(names); }
Value Emitter::members(S set) { return make<lam::LocSetMembersOp>(set); }
Value Emitter::compare(T a, T b) { return make<lam::CompareOp>(a, b); }
Value Emitter::order(T a, T b) {
  return lam::CompareOp::create(builder, loc, a, b, /*total=*/true);
}
Value Emitter::isSame(T a, T b) {
  return lam::EqualOp::create(builder, loc, a, b, /*total=*/true);
}
Value Emitter::hash(T x) { return make<lam::HashOp>(x); }
Value Emitter::quickHash(T x) {
  return lam::HashOp::create(builder, loc, x, /*quick=*/true);
}

Value Emitter::toString(T x) {
  Value empty = lam::StringOp::create(builder, loc, "");
  return lam::FormatOp::create(builder, loc, empty, x, /*quoted=*/false);
}

Value Emitter::format(String text, T x) {
  return lam::FormatOp::create(builder, loc, text, x, /*quoted=*/true);
}

//===----------------------------------------------------------------------===//
// Arrays and strings
//===----------------------------------------------------------------------===//

Value Emitter::blank(Int length) { return make<lam::ArrayAllocateOp>(length); }

Value Emitter::load(Array<T> xs, Int index) {
  return lam::ArrayGetOp::create(builder, loc, xs, index, /*unchecked=*/true);
}

Value Emitter::take(Array<T> xs, Int index) {
  auto op = lam::ArrayTakeOp::create(builder, loc, xs, index,
                                     /*unchecked=*/true, /*site=*/Value());
  return make<lam::TupleMakeOp>(op.getRest(), op.getElement());
}

Value Emitter::store(Array<T> xs, Int index, T x) {
  return lam::ArraySetOp::create(builder, loc, xs, index, x,
                                 /*unchecked=*/true);
}

Value Emitter::push(Array<T> xs, T x) { return make<lam::ArrayPushOp>(xs, x); }
Value Emitter::lenArray(Array<T> xs) { return make<lam::ArrayLengthOp>(xs); }

Value Emitter::cutArray(Array<T> xs, Int lo, Int hi) {
  return make<lam::ArraySliceOp>(xs, lo, hi);
}

Value Emitter::split(Array<T> xs, Int index) {
  auto sides = lam::ArraySplitOp::create(builder, loc, xs, index);
  return make<lam::TupleMakeOp>(sides.getLeft(), sides.getRight());
}

Value Emitter::concatArray(Array<T> xs, Array<T> ys) {
  return make<lam::ArrayAppendOp>(xs, ys);
}

Value Emitter::reserveArray(Array<T> xs, Int extra) {
  return make<lam::ArrayReserveOp>(xs, extra);
}

Value Emitter::compactArray(Array<T> xs) {
  return make<lam::ArrayCompactOp>(xs);
}

Value Emitter::lenString(String s) { return make<lam::ArrayLengthOp>(s); }

Value Emitter::cutString(String s, Int lo, Int hi) {
  return make<lam::ArraySliceOp>(s, lo, hi);
}

Value Emitter::concatString(String s, String t) {
  return make<lam::ArrayAppendOp>(s, t);
}

Value Emitter::compactString(String s) { return make<lam::ArrayCompactOp>(s); }

Value Emitter::reserveString(String s, Int extra) {
  return make<lam::ArrayReserveOp>(s, extra);
}

Value Emitter::toBytes(String s) { return make<lam::BytesCastOp>(s); }

Value Emitter::fromBytesUInt8(Array<UInt8> bytes) {
  return make<lam::BytesCastOp>(bytes);
}

Value Emitter::pushByte(String s, Int byte) {
  return make<lam::ArrayPushOp>(s, byte);
}

//===----------------------------------------------------------------------===//
// Hints
//===----------------------------------------------------------------------===//

Value Emitter::isUnshared(Array<T> xs) {
  return make<lam::ArrayIsUniqueOp>(xs);
}

Value Emitter::adjoins(Array<T> xs, Array<T> ys) {
  return make<lam::ArrayAdjoinsOp>(xs, ys);
}

Value Emitter::prefetch(Array<T> xs, Int index) {
  lam::ArrayPrefetchOp::create(builder, loc, xs, index);
  return make<lam::TupleMakeOp>();
}

Value Emitter::absorb(Array<T> xs, Array<T> ys) {
  auto op = lam::ArrayAbsorbOp::create(builder, loc, xs, ys, /*site=*/Value());
  return make<lam::TupleMakeOp>(op.getGrown(), op.getRest());
}

Value Emitter::mayReuse(F f) { return make<lam::ClosureMayReuseOp>(f); }
Value Emitter::onlyAdds(F f) { return make<lam::ClosureOnlyAddsOp>(f); }

Value Emitter::addIfIntegers(T a, T b) {
  return make<lam::AddIfIntegersOp>(a, b);
}

//===----------------------------------------------------------------------===//
// Numbers
//===----------------------------------------------------------------------===//

Value Emitter::absFloat(Float x) { return make<math::AbsFOp>(x); }
Value Emitter::sqrt(Float x) { return make<math::SqrtOp>(x); }
Value Emitter::exp(Float x) { return make<math::ExpOp>(x); }
Value Emitter::log(Float x) { return make<math::LogOp>(x); }
Value Emitter::sin(Float x) { return make<math::SinOp>(x); }
Value Emitter::cos(Float x) { return make<math::CosOp>(x); }
Value Emitter::tan(Float x) { return make<math::TanOp>(x); }
Value Emitter::log2(Float x) { return make<math::Log2Op>(x); }
Value Emitter::log10(Float x) { return make<math::Log10Op>(x); }
Value Emitter::asin(Float x) { return make<math::AsinOp>(x); }
Value Emitter::acos(Float x) { return make<math::AcosOp>(x); }
Value Emitter::atan(Float x) { return make<math::AtanOp>(x); }
Value Emitter::floor(Float x) { return make<math::FloorOp>(x); }
Value Emitter::ceil(Float x) { return make<math::CeilOp>(x); }
Value Emitter::round(Float x) { return make<math::RoundOp>(x); }
Value Emitter::pow(Float x, Float y) { return make<math::PowFOp>(x, y); }
Value Emitter::atan2(Float y, Float x) { return make<math::Atan2Op>(y, x); }
Value Emitter::popCount(Int bits) { return make<math::CtPopOp>(bits); }

Value Emitter::leadingZeros(Int bits) {
  return make<math::CountLeadingZerosOp>(bits);
}

Value Emitter::trailingZeros(Int bits) {
  return make<math::CountTrailingZerosOp>(bits);
}

//===----------------------------------------------------------------------===//
// Calls of the runtime
//===----------------------------------------------------------------------===//

namespace {

/// How `lam.runtime_call` passes a value of each type: as arguments, as what is
/// returned, and as the pointers that the rest of a result is written through.
template <typename Returned, typename Passed, typename Written = std::tuple<>>
struct Convention {
  using Result = Returned;
  using Inputs = Passed;
  using Outputs = Written;
};

template <typename Type>
struct InC;
template <>
struct InC<Unit> : Convention<void, std::tuple<>> {};
template <>
struct InC<Bool> : Convention<bool, std::tuple<bool>> {};
template <>
struct InC<Int> : Convention<int64_t, std::tuple<int64_t>> {};
template <>
struct InC<Float> : Convention<double, std::tuple<double>> {};
template <>
struct InC<String> : Convention<void, std::tuple<const char *, int64_t>,
                                std::tuple<LamforkString *>> {};
template <>
struct InC<Array<Int>> : Convention<void, std::tuple<int64_t *, int64_t>> {};
template <typename First>
struct InC<Pair<First, String>>
    : Convention<typename InC<First>::Result, void, InC<String>::Outputs> {};
template <typename First>
struct InC<Pair<First, Float>>
    : Convention<typename InC<First>::Result, void, std::tuple<double *>> {};

template <typename Signature, typename CFunction>
constexpr bool isImplementedBy = false;
template <typename Result, typename... Parameters, typename CResult,
          typename... CParameters>
constexpr bool isImplementedBy<Result(Parameters...),
                               CResult(LamforkFiber *, CParameters...)> =
    std::is_same_v<typename InC<Result>::Result, CResult> &&
    std::is_same_v<decltype(std::tuple_cat(
                       typename InC<Parameters>::Inputs()...,
                       typename InC<Result>::Outputs())),
                   std::tuple<CParameters...>>;

} // namespace

/// Defines the intrinsic `Name` as a call of `Function` with the arguments.
#define CALL_RUNTIME(Name, Parameters, Function, ...)                          \
  Value Emitter::Name Parameters {                                             \
    static_assert(isImplementedBy<Name##Signature, decltype(Function)>);       \
    return lam::RuntimeCallOp::create(builder, loc, type, #Function,           \
                                      SmallVector<Value, 3>{__VA_ARGS__});     \
  }

CALL_RUNTIME(isForkHinted, (), lamfork_fork_hinted)
CALL_RUNTIME(workerCount, (), lamfork_worker_count)
CALL_RUNTIME(rankCount, (), lamfork_rank_count)
CALL_RUNTIME(drawTicket, (Array<Int> counter), lamfork_draw_ticket, counter)
CALL_RUNTIME(clock, (), lamfork_now)
CALL_RUNTIME(findString, (String s, String part), lamfork_string_find, s, part)
CALL_RUNTIME(formatFixed, (Float x, Int digits), lamfork_format_fixed, x,
             digits)
CALL_RUNTIME(parseFloat, (String s), lamfork_parse_float, s)
CALL_RUNTIME(print, (String line), lamfork_print, line)
CALL_RUNTIME(write, (String text), lamfork_write, text)
CALL_RUNTIME(eprint, (String line), lamfork_eprint, line)
CALL_RUNTIME(argumentCount, (), lamfork_argument_count)
CALL_RUNTIME(argument, (Int index), lamfork_argument, index)
CALL_RUNTIME(env, (String name), lamfork_env, name)
CALL_RUNTIME(readLine, (), lamfork_read_line)
CALL_RUNTIME(readInput, (), lamfork_read_input)
CALL_RUNTIME(readFile, (String path), lamfork_read_file, path)
CALL_RUNTIME(readFileRange, (String path, Int offset, Int length),
             lamfork_read_file_range, path, offset, length)
CALL_RUNTIME(writeFile, (String path, String text), lamfork_write_file, path,
             text)
CALL_RUNTIME(appendFile, (String path, String text), lamfork_append_file, path,
             text)
CALL_RUNTIME(fileSize, (String path), lamfork_file_size, path)
CALL_RUNTIME(listDir, (String path), lamfork_list_dir, path)
CALL_RUNTIME(now, (), lamfork_now)
CALL_RUNTIME(sleep, (Float seconds), lamfork_sleep, seconds)
CALL_RUNTIME(exit, (Int status), lamfork_exit_program, status)

Value LocalGenerator::emitIntrinsic(Location loc, StringRef name, Type type,
                                    ValueRange args) {
  Emitter emitter(builder, loc, type);
#define INTRINSIC(Name, ...)                                                   \
  if (name == "_" #Name)                                                       \
    return emitter.call(&Emitter::Name, args);
#include "lamfork/Intrinsics.def"
  llvm::report_fatal_error("the prelude has the unknown intrinsic " + name);
}
