// Emits the primitives of the prelude, which intrinsics.lfk declares.

#include "LocalGenerator.h"

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Math/IR/Math.h"
#include "llvm/ADT/StringSwitch.h"

#include <limits>

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

/// The op that takes exactly the intrinsic's arguments, if there is one.
static StringRef findOp(StringRef intrinsic) {
  return llvm::StringSwitch<StringRef>(intrinsic)
      .Case("_absent", lam::AbsentOp::getOperationName())
      .Case("_panic", lam::PanicOp::getOperationName())
      .Case("_toSet", lam::LocSetOp::getOperationName())
      .Case("_members", lam::LocSetMembersOp::getOperationName())
      .Case("_compare", lam::CompareOp::getOperationName())
      .Case("_hash", lam::HashOp::getOperationName())
      .Case("_blank", lam::ArrayAllocateOp::getOperationName())
      .Cases({"_push", "_pushByte"}, lam::ArrayPushOp::getOperationName())
      .Cases({"_lenArray", "_lenString"},
             lam::ArrayLengthOp::getOperationName())
      .Cases({"_cutArray", "_cutString"}, lam::ArraySliceOp::getOperationName())
      .Cases({"_concatArray", "_concatString"},
             lam::ArrayAppendOp::getOperationName())
      .Case("_toFloat", arith::SIToFPOp::getOperationName())
      .Case("_absFloat", math::AbsFOp::getOperationName())
      .Case("_sqrt", math::SqrtOp::getOperationName())
      .Case("_exp", math::ExpOp::getOperationName())
      .Case("_log", math::LogOp::getOperationName())
      .Case("_sin", math::SinOp::getOperationName())
      .Case("_cos", math::CosOp::getOperationName())
      .Case("_floor", math::FloorOp::getOperationName())
      .Case("_pow", math::PowFOp::getOperationName())
      .Default("");
}

static StringRef findRuntimeFunction(StringRef intrinsic) {
  return llvm::StringSwitch<StringRef>(intrinsic)
      .Case("_parseFloat", "lamfork_parse_float")
      .Case("_print", "lamfork_print")
      .Case("_eprint", "lamfork_eprint")
      .Case("_argumentCount", "lamfork_argument_count")
      .Case("_argument", "lamfork_argument")
      .Case("_readLine", "lamfork_read_line")
      .Case("_readFile", "lamfork_read_file")
      .Case("_writeFile", "lamfork_write_file")
      .Case("_now", "lamfork_now")
      .Case("_sleep", "lamfork_sleep")
      .Case("_exit", "lamfork_exit_program")
      .Default("");
}

/// Toward zero and saturating, with 0 for NaN.
static Value emitToInt(OpBuilder &builder, Location loc, Value real) {
  Value result =
      arith::FPToSIOp::create(builder, loc, builder.getI64Type(), real);
  auto replaceIf = [&](arith::CmpFPredicate predicate, double bound,
                       int64_t replacement) {
    Value limit =
        arith::ConstantOp::create(builder, loc, builder.getF64FloatAttr(bound));
    Value applies = arith::CmpFOp::create(builder, loc, predicate, real, limit);
    Value other = arith::ConstantOp::create(
        builder, loc, builder.getI64IntegerAttr(replacement));
    result = arith::SelectOp::create(builder, loc, applies, other, result);
  };
  using Limits = std::numeric_limits<int64_t>;
  replaceIf(arith::CmpFPredicate::OGE, 0x1p63, Limits::max());
  replaceIf(arith::CmpFPredicate::OLE, -0x1p63, Limits::min());
  replaceIf(arith::CmpFPredicate::UNO, 0, 0);
  return result;
}

Value LocalGenerator::emitIntrinsic(Location loc, StringRef name, Type type,
                                    ValueRange args) {
  if (StringRef op = findOp(name); !op.empty())
    return builder.create(loc, builder.getStringAttr(op), args, type)
        ->getResult(0);
  if (StringRef function = findRuntimeFunction(name); !function.empty())
    return lam::RuntimeCallOp::create(builder, loc, type, function, args);
  if (name == "_load")
    return lam::ArrayGetOp::create(builder, loc, args[0], args[1],
                                   /*unchecked=*/true);
  if (name == "_store")
    return lam::ArraySetOp::create(builder, loc, args[0], args[1], args[2],
                                   /*unchecked=*/true);
  if (name == "_toString")
    return lam::FormatOp::create(builder, loc, emitString(loc, ""), args[0],
                                 /*quoted=*/false);
  if (name == "_format")
    return lam::FormatOp::create(builder, loc, args[0], args[1],
                                 /*quoted=*/true);
  if (name == "_toInt")
    return emitToInt(builder, loc, args[0]);
  llvm::report_fatal_error("the prelude has the unknown intrinsic " + name);
}
