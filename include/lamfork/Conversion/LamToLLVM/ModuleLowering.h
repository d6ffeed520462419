// What patterns that lower to calls of the runtime share: the type converter,
// the current fiber, and the module's constants and declarations.

#ifndef LAMFORK_CONVERSION_LAMTOLLVM_MODULELOWERING_H
#define LAMFORK_CONVERSION_LAMTOLLVM_MODULELOWERING_H

#include "lamfork/ABI/RuntimeFunctions.h"
#include "lamfork/Dialect/Lam/Analysis/Representation.h"
#include "mlir/Conversion/LLVMCommon/Pattern.h"
#include "mlir/Conversion/LLVMCommon/TypeConverter.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"

namespace lamfork {

/// The state of one module's conversion. A builder that is passed in must point
/// into a function, and a `type` is one from before the conversion.
///
/// Scalars convert to themselves, `!lam.loc` to `i64`, and every other value to
/// its words, `!llvm.array<N x i64>`.
class ModuleLowering {
public:
  explicit ModuleLowering(mlir::ModuleOp module);

  const mlir::LLVMTypeConverter &getTypeConverter() const { return converter; }
  lam::Representation &getRepresentation() { return representation; }

  /// The fiber that runs the function.
  static mlir::Value getFiber(mlir::OpBuilder &builder);

  /// Calls a function of the runtime, as named by LAMFORK_RUNTIME, and gives
  /// its result, if any. The fiber is not added to `args`.
  template <typename Result, typename... Params, typename... Args>
  mlir::Value call(mlir::OpBuilder &builder, mlir::Location loc,
                   const abi::Declared<Result(Params...)> &function,
                   Args... args) {
    static_assert(sizeof...(Args) == sizeof...(Params),
                  "the runtime declares another number of parameters");
    return callDeclared(builder, loc, function, {mlir::Value(args)...});
  }

  /// Calls any C function, which is declared on first use. `result` is null for
  /// `void`.
  mlir::LLVM::CallOp callRuntime(mlir::OpBuilder &builder, mlir::Location loc,
                                 llvm::StringRef name, mlir::Type result,
                                 mlir::ValueRange args);

  /// In a function this long, the runtime's fast paths are called, as inlining
  /// and optimising them would take too much time.
  void markLong(mlir::LLVM::LLVMFuncOp function) {
    longFunctions.insert(function);
  }

  /// The address of a LamforkSite for the first file position in `loc`.
  mlir::Value getSite(mlir::OpBuilder &builder, mlir::Location loc);
  mlir::Value getSite(mlir::OpBuilder &builder, mlir::Location loc,
                      mlir::StringAttr file, unsigned line, unsigned column);

  /// The address of a LamforkLayout for values of `type`.
  mlir::Value getLayout(mlir::OpBuilder &builder, mlir::Location loc,
                        mlir::Type type);

  /// Whether a value of `type` is a single word that is not a reference.
  bool isPlainWord(mlir::Type type);

  /// Between an `i64` and a converted value of one word.
  static mlir::Value toWord(mlir::OpBuilder &builder, mlir::Location loc,
                            mlir::Value converted);
  static mlir::Value fromWord(mlir::OpBuilder &builder, mlir::Location loc,
                              mlir::Value word, mlir::Type convertedType);

  /// A slot in the function's frame with room for a converted value, which can
  /// be stored and loaded there as it is.
  static mlir::Value allocate(mlir::OpBuilder &builder, mlir::Location loc,
                              mlir::Type convertedType);

  /// The address of a LamforkEntry whose environment is one closure, of type
  /// `() -> tuple<>`, which it runs.
  mlir::Value getClosureRunner(mlir::OpBuilder &builder, mlir::Location loc);

  /// The address of read-only data: a string or dense elements.
  mlir::Value getConstantData(mlir::OpBuilder &builder, mlir::Location loc,
                              mlir::Attribute data);

  /// The address of a heap object that is never freed: a buffer, or a cell with
  /// a tag or, if `code` is given, with that function as its only field.
  mlir::Value getStaticObject(mlir::OpBuilder &builder, mlir::Location loc,
                              LayoutKind kind, unsigned tag = 0,
                              mlir::FlatSymbolRefAttr code = {});

  /// The position in the module's table of the layout of a heap object.
  unsigned getLayoutIndex(LayoutKind kind, mlir::TypeRange words);

  /// Defines a function of the module, with an empty entry block.
  mlir::LLVM::LLVMFuncOp defineFunction(llvm::StringRef stem,
                                        mlir::LLVM::LLVMFunctionType type);

  /// Emits the tables that the runtime reads, after the patterns have run.
  mlir::LogicalResult finish(mlir::ArrayAttr locationNames);

private:
  using Initializer =
      llvm::function_ref<mlir::Value(mlir::OpBuilder &, mlir::Location)>;

  mlir::Value callDeclared(mlir::OpBuilder &builder, mlir::Location loc,
                           const abi::Function &function,
                           llvm::ArrayRef<mlir::Value> args);

  /// The constant that `key` describes, which is defined on first use.
  mlir::LLVM::GlobalOp getConstant(llvm::StringRef stem, mlir::Attribute key,
                                   Initializer initializer);
  mlir::LLVM::GlobalOp defineConstant(llvm::StringRef name, mlir::Type type,
                                      mlir::Attribute value);
  mlir::LLVM::GlobalOp defineConstant(llvm::StringRef name,
                                      Initializer initializer);
  std::string getFreshName(llvm::StringRef stem);
  mlir::Value buildLayout(mlir::OpBuilder &builder, mlir::Location loc,
                          LayoutKind kind, mlir::TypeRange words);
  mlir::LLVM::GlobalOp getDataConstant(mlir::Attribute data);
  void emitLocationNames(mlir::ArrayAttr names);
  void emitLayoutTable();

  mlir::ModuleOp module;
  mlir::SymbolTable symbols;
  lam::Representation representation;
  mlir::LLVMTypeConverter converter;

  /// The constants made so far, by a key that describes their contents.
  llvm::DenseMap<std::pair<llvm::StringRef, mlir::Attribute>,
                 mlir::LLVM::GlobalOp>
      constants;
  llvm::MapVector<std::pair<unsigned, mlir::TupleType>, unsigned> layoutIndices;
  llvm::StringMap<mlir::LLVM::LLVMFuncOp> declarations;
  llvm::DenseSet<mlir::Operation *> longFunctions;
  mlir::LLVM::LLVMFuncOp closureRunner;
  unsigned nextSuffix = 0;
};

/// A pattern that has the module's lowering at hand.
template <typename Op>
class RuntimeOpLowering : public mlir::ConvertOpToLLVMPattern<Op> {
public:
  using Base = RuntimeOpLowering;

  explicit RuntimeOpLowering(ModuleLowering &lowering)
      : mlir::ConvertOpToLLVMPattern<Op>(lowering.getTypeConverter()),
        lowering(lowering) {}

protected:
  ModuleLowering &lowering;
};

} // namespace lamfork

#endif // LAMFORK_CONVERSION_LAMTOLLVM_MODULELOWERING_H
