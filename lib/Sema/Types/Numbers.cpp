// The number types and their widths.

#include "lamfork/Sema/Types.h"

#include "llvm/Support/MathExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

bool sema::isNumber(const Type *type) {
  return isInClass(type, NumberClass::Any);
}

bool sema::isInClass(const Type *type, NumberClass numbers) {
  if (numbers == NumberClass::None)
    return true;
  NumberClass own = NumberClass::None;
  if (const auto *param = dyn_cast<ParamType>(type))
    own = param->binder->numbers;
  else if (isInteger(type->kind))
    own = NumberClass::Integers;
  else if (isFloat(type->kind))
    own = NumberClass::Floats;
  return own == numbers ||
         (numbers == NumberClass::Any && own != NumberClass::None);
}

unsigned sema::getBitWidth(Type::Kind number) {
  switch (number) {
  case Type::Kind::Int8:
  case Type::Kind::UInt8:
    return 8;
  case Type::Kind::Int16:
  case Type::Kind::UInt16:
    return 16;
  case Type::Kind::Int32:
  case Type::Kind::UInt32:
  case Type::Kind::Float32:
    return 32;
  case Type::Kind::Int:
  case Type::Kind::UInt64:
  case Type::Kind::Float:
    return 64;
  default:
    llvm_unreachable("not a number type");
  }
}

int64_t sema::wrapInteger(Type::Kind integer, uint64_t bits) {
  assert(isInteger(integer) && "only integers wrap");
  unsigned width = getBitWidth(integer);
  return isUnsigned(integer) ? bits & llvm::maxUIntN(width)
                             : llvm::SignExtend64(bits, width);
}
