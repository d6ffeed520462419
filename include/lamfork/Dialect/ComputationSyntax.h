// The syntax that `chor.local` and `net.compute` share:
// `(%argument = %input : type, ...) -> type { ... }`.

#ifndef LAMFORK_DIALECT_COMPUTATIONSYNTAX_H
#define LAMFORK_DIALECT_COMPUTATIONSYNTAX_H

#include "mlir/IR/OpImplementation.h"

namespace lamfork {

/// `typeInside` gives the type that the region sees for an input's type.
inline mlir::ParseResult parseComputationWith(
    llvm::function_ref<mlir::Type(mlir::Type)> typeInside,
    mlir::OpAsmParser &parser,
    llvm::SmallVectorImpl<mlir::OpAsmParser::UnresolvedOperand> &inputs,
    llvm::SmallVectorImpl<mlir::Type> &inputTypes, mlir::Type &resultType,
    mlir::Region &region) {
  llvm::SmallVector<mlir::OpAsmParser::Argument> arguments;
  auto parseInput = [&]() -> mlir::ParseResult {
    if (parser.parseArgument(arguments.emplace_back()) || parser.parseEqual() ||
        parser.parseOperand(inputs.emplace_back()) ||
        parser.parseColonType(inputTypes.emplace_back()))
      return mlir::failure();
    arguments.back().type = typeInside(inputTypes.back());
    return mlir::success();
  };
  return mlir::failure(
      parser.parseCommaSeparatedList(mlir::AsmParser::Delimiter::Paren,
                                     parseInput) ||
      parser.parseArrow() || parser.parseType(resultType) ||
      parser.parseRegion(region, arguments, /*enableNameShadowing=*/true));
}

inline void printComputation(mlir::OpAsmPrinter &printer, mlir::Operation *,
                             mlir::ValueRange inputs, mlir::TypeRange,
                             mlir::Type resultType, mlir::Region &region) {
  printer << '(';
  llvm::interleaveComma(
      llvm::zip_equal(region.getArguments(), inputs), printer, [&](auto pair) {
        auto [argument, input] = pair;
        printer << argument << " = " << input << " : " << input.getType();
      });
  printer << ") -> " << resultType << ' ';
  printer.printRegion(region, /*printEntryBlockArgs=*/false);
}

} // namespace lamfork

#endif // LAMFORK_DIALECT_COMPUTATIONSYNTAX_H
