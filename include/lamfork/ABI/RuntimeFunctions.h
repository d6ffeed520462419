// The runtime's functions as the compiler sees them. Every signature is derived
// from the C declaration that the runtime itself is compiled against.

#ifndef LAMFORK_ABI_RUNTIMEFUNCTIONS_H
#define LAMFORK_ABI_RUNTIMEFUNCTIONS_H

#include "lamfork/Runtime/Api.h"
#include "lamfork/Runtime/Heap.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

#include <array>
#include <type_traits>

namespace lamfork::abi {

/// The type of a parameter or a result, as far as generated code can tell.
struct CType {
  enum Kind : uint8_t { Void, Integer, Float, Fiber, Site, Pointer, Other };

  Kind kind;
  /// The width of a number, or of what a pointer lets the callee write.
  unsigned bits = 0;

  template <typename T>
  static constexpr CType of() {
    using Pointee = std::remove_pointer_t<T>;
    if constexpr (std::is_void_v<T>)
      return {Void};
    else if constexpr (std::is_same_v<T, bool>)
      return {Integer, 1};
    else if constexpr (std::is_integral_v<T> || std::is_floating_point_v<T>)
      return {std::is_integral_v<T> ? Integer : Float, 8 * sizeof(T)};
    else if constexpr (std::is_same_v<T, LamforkFiber *>)
      return {Fiber};
    else if constexpr (std::is_same_v<T, const LamforkSite *>)
      return {Site};
    else if constexpr (!std::is_pointer_v<T>)
      return {Other};
    else if constexpr (std::is_trivial_v<Pointee> && !std::is_const_v<Pointee>)
      return {Pointer, 8 * sizeof(std::array<Pointee, 1>)};
    else
      return {Pointer};
  }
};

struct Function {
  llvm::StringRef name;
  CType result;
  llvm::ArrayRef<CType> params;
};

/// A function whose number of parameters is known at compile time.
template <typename Signature>
struct Declared;

template <typename Result, typename... Params>
struct Declared<Result(Params...)> : Function {
  static constexpr std::array<CType, sizeof...(Params)> types = {
      CType::of<Params>()...};

  constexpr explicit Declared(llvm::StringRef name)
      : Function{name, CType::of<Result>(), types} {}
};

/// The abi::Function for a C function of the runtime.
#define LAMFORK_RUNTIME(name) ::lamfork::abi::Declared<decltype(name)>(#name)

/// The function of the runtime's public headers that has this name, or null.
const Function *findRuntimeFunction(llvm::StringRef name);

/// Whether the runtime's function is declared `[[noreturn]]`.
bool neverReturns(llvm::StringRef name);

/// Whether the runtime or generated code defines a symbol of this name, which
/// a program's own C code therefore cannot.
bool isRuntimeSymbol(llvm::StringRef name);

} // namespace lamfork::abi

#endif // LAMFORK_ABI_RUNTIMEFUNCTIONS_H
