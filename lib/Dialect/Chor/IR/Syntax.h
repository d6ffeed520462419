// The pieces of syntax that the `chor` dialect's attributes, types and ops
// share, as ODS custom directives.

#ifndef LAMFORK_LIB_DIALECT_CHOR_IR_SYNTAX_H
#define LAMFORK_LIB_DIALECT_CHOR_IR_SYNTAX_H

#include "lamfork/Dialect/Chor/IR/ChorTypes.h"

namespace lamfork::chor {

/// `w`
mlir::ParseResult parseName(mlir::AsmParser &parser, mlir::StringAttr &name);
void printName(mlir::AsmPrinter &printer, mlir::StringAttr name);

/// `{A, w}` or `all`
mlir::ParseResult parseSet(mlir::AsmParser &parser, SetAttr &set);
void printSet(mlir::AsmPrinter &printer, SetAttr set);

/// `l: loc` or `X: type {A}`
mlir::ParseResult parseGeneric(mlir::AsmParser &parser, GenericAttr &generic);
void printGeneric(mlir::AsmPrinter &printer, GenericAttr generic);

/// `[l: loc, T: type]`, or nothing
mlir::ParseResult parseGenerics(mlir::AsmParser &parser,
                                llvm::SmallVectorImpl<GenericAttr> &generics);
void printGenerics(mlir::AsmPrinter &printer,
                   llvm::ArrayRef<GenericAttr> generics);

/// `[{A}, i64]`, or nothing
mlir::ParseResult parseArguments(mlir::AsmParser &parser,
                                 mlir::ArrayAttr &arguments);
void printArguments(mlir::AsmPrinter &printer, mlir::ArrayAttr arguments);

/// `[generics](input, ...) -> type team set`, where the caller spells an input.
mlir::ParseResult
parseSignature(mlir::AsmParser &parser, FnType &type,
               llvm::function_ref<mlir::ParseResult(mlir::Type &)> parseInput);
void printSignature(mlir::AsmPrinter &printer, FnType type,
                    llvm::function_ref<void(unsigned)> printInput);

} // namespace lamfork::chor

#endif // LAMFORK_LIB_DIALECT_CHOR_IR_SYNTAX_H
