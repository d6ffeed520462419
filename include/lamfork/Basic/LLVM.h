// Brings the LLVM containers and casts that the whole compiler uses into its
// namespace.

#ifndef LAMFORK_BASIC_LLVM_H
#define LAMFORK_BASIC_LLVM_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Casting.h"

namespace lamfork {

using llvm::ArrayRef;
using llvm::cast;
using llvm::dyn_cast;
using llvm::dyn_cast_if_present;
using llvm::isa;
using llvm::SmallVector;
using llvm::SmallVectorImpl;
using llvm::StringRef;

} // namespace lamfork

#endif // LAMFORK_BASIC_LLVM_H
