// Finds the arrays inside a type, which are what an update may have to copy.

#include "lamfork/Dialect/Lam/Analysis/HeldArrays.h"

#include "lamfork/Dialect/Lam/IR/LamOps.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

SmallVector<Type> lam::getHeldArrays(TypeRange roots, SymbolTable &symbols) {
  // A type that holds ever larger instances of itself has no end.
  static constexpr size_t maxTypes = 256;
  SetVector<Type> types(roots.begin(), roots.end());
  for (size_t next = 0; next < std::min(types.size(), maxTypes); ++next) {
    Type type = types[next];
    if (auto array = dyn_cast<ArrayType>(type))
      types.insert(array.getElementType());
    else if (auto tuple = dyn_cast<TupleType>(type))
      types.insert_range(tuple);
    else if (auto data = dyn_cast<DataType>(type))
      if (auto variants =
              getVariants(symbols.lookup(data.getSymbol().getAttr()), data);
          succeeded(variants))
        types.insert_range(*variants);
  }
  return llvm::filter_to_vector(types, llvm::IsaPred<ArrayType>);
}
