// Builders, verifiers and canonicalisation of calls and closures.

#include "lamfork/Dialect/Lam/IR/LamOps.h"

#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/IR/PatternMatch.h"

using namespace mlir;
using namespace lamfork::lam;

/// The function that `user` names, which must have one result.
static func::FuncOp lookupCallee(Operation *user, FlatSymbolRefAttr name,
                                 SymbolTableCollection &symbols) {
  auto callee = symbols.lookupNearestSymbolFrom<func::FuncOp>(user, name);
  if (callee && callee.getNumResults() == 1)
    return callee;
  user->emitOpError() << "expects " << name
                      << " to be a function with one result";
  return {};
}

static LogicalResult verifySignature(Operation *call, FnType expected,
                                     ValueRange args) {
  auto actual = FnType::get(llvm::to_vector(args.getTypes()),
                            call->getResult(0).getType());
  if (actual != expected)
    return call->emitOpError() << "has the signature " << Type(actual)
                               << ", but the callee has " << Type(expected);
  return success();
}

LogicalResult CallOp::verifySymbolUses(SymbolTableCollection &symbols) {
  func::FuncOp callee = lookupCallee(*this, getCalleeAttr(), symbols);
  if (!callee)
    return failure();
  ArrayAttr params = getTypeParams(callee);
  if (params.size() != getTypeArgs().size())
    return emitOpError("expects ") << params.size() << " type arguments";
  Type signature = substitute(
      FnType::get(callee.getArgumentTypes(), callee.getResultTypes().front()),
      params, getTypes(getTypeArgs()));
  return verifySignature(*this, cast<FnType>(signature), getArgs());
}

CallInterfaceCallable CallOp::getCallableForCallee() { return getCalleeAttr(); }

void CallOp::setCalleeFromCallable(CallInterfaceCallable callee) {
  setCalleeAttr(cast<FlatSymbolRefAttr>(cast<SymbolRefAttr>(callee)));
}

CallInterfaceCallable ApplyOp::getCallableForCallee() {
  return Value(getCallee());
}

void ApplyOp::setCalleeFromCallable(CallInterfaceCallable callee) {
  getCalleeMutable().assign(cast<Value>(callee));
}

void ApplyOp::build(OpBuilder &builder, OperationState &state, Value callee,
                    TypeRange typeArgs, ValueRange args) {
  build(builder, state, instantiate(callee.getType(), typeArgs).getResult(),
        callee, builder.getTypeArrayAttr(typeArgs), args);
}

LogicalResult ApplyOp::verify() {
  FnType signature =
      instantiate(getCallee().getType(), getTypes(getTypeArgs()));
  if (!signature)
    return emitOpError("has the wrong number of type arguments");
  return verifySignature(*this, signature, getArgs());
}

LogicalResult ApplyOp::canonicalize(ApplyOp op, PatternRewriter &rewriter) {
  auto closure = op.getCallee().getDefiningOp<ClosureOp>();
  if (!closure)
    return failure();
  SmallVector<Type> typeArgs = getTypes(closure.getTypeArgs());
  llvm::append_range(typeArgs, getTypes(op.getTypeArgs()));
  SmallVector<Value> args = closure.getCaptures();
  llvm::append_range(args, op.getArgs());
  rewriter.replaceOpWithNewOp<CallOp>(op, op.getType(), closure.getCallee(),
                                      TypeRange(typeArgs), args);
  return success();
}

void LambdaOp::build(OpBuilder &builder, OperationState &state,
                     FnType signature, bool recursive, ArrayAttr typeParams) {
  if (!typeParams)
    typeParams = builder.getArrayAttr({});
  auto &properties = state.getOrAddProperties<Properties>();
  properties.typeParams = typeParams;
  Type type = generalize(signature, typeParams.getValue());
  state.addTypes(type);
  Block &entry = state.addRegion()->emplaceBlock();
  if (recursive) {
    properties.recursive = builder.getUnitAttr();
    entry.addArgument(type, state.location);
  }
  for (Type input : signature.getInputs())
    entry.addArgument(input, state.location);
}

FnType LambdaOp::getSignature() {
  SmallVector<Type> params;
  for (auto name : getTypeParams().getAsRange<StringAttr>())
    params.push_back(ParamType::get(name));
  return instantiate(getType(), params);
}

LogicalResult LambdaOp::verify() {
  FnType signature = getSignature();
  if (!signature)
    return emitOpError("has the wrong number of type parameters");
  SmallVector<Type> expected;
  if (getRecursive())
    expected.push_back(getType());
  llvm::append_range(expected, signature.getInputs());
  if (!llvm::equal(getBody().getArgumentTypes(), expected))
    return emitOpError("expects its body to take (") << expected << ")";
  return success();
}

LogicalResult ReturnOp::verify() {
  Type expected =
      (*this)->getParentOfType<LambdaOp>().getSignature().getResult();
  if (getValue().getType() != expected)
    return emitOpError("expects a value of type ") << expected;
  return success();
}

LogicalResult ClosureOp::verifySymbolUses(SymbolTableCollection &symbols) {
  func::FuncOp callee = lookupCallee(*this, getCalleeAttr(), symbols);
  if (!callee)
    return failure();
  ArrayAttr params = getTypeParams(callee);
  size_t numCaptures = getCaptures().size();
  if (getTypeArgs().size() > params.size() ||
      numCaptures > callee.getNumArguments())
    return emitOpError("has more arguments than its function");

  SmallVector<Type> typeArgs = getTypes(getTypeArgs());
  ArrayRef<Type> inputs = callee.getArgumentTypes();
  for (auto [capture, input] : llvm::zip(getCaptures(), inputs))
    if (Type expected = substitute(input, params, typeArgs);
        capture.getType() != expected)
      return emitOpError("expects a capture of type ") << expected;

  Type generic = generalize(FnType::get(inputs.drop_front(numCaptures),
                                        callee.getResultTypes().front()),
                            params.getValue().drop_front(typeArgs.size()));
  if (Type expected = substitute(generic, params, typeArgs);
      getType() != expected)
    return emitOpError("expects the result type ") << expected;
  return success();
}

static bool isCScalar(Type type) {
  return type.isSignlessInteger(1) || isNumber(type) || isa<LocType>(type) ||
         isUnit(type);
}

/// Checks that C can take each argument as a scalar or as a pointer and length.
static LogicalResult verifyCArguments(Operation *call, ValueRange args) {
  for (Type type : args.getTypes())
    if (!isCScalar(type) && !getSequenceElementType(type))
      return call->emitOpError("cannot pass ") << type << " to C";
  return success();
}

LogicalResult RuntimeCallOp::verify() {
  return verifyCArguments(*this, getArgs());
}

LogicalResult ExternCallOp::verify() {
  if (!isCScalar(getType()))
    return emitOpError("cannot return ") << getType() << " from C";
  return verifyCArguments(*this, getArgs());
}
