// Syntax, verifiers and folders of the ops on arrays and strings.

#include "lamfork/Dialect/Lam/IR/LamOps.h"

using namespace mlir;
using namespace lamfork::lam;

OpFoldResult StringOp::fold(FoldAdaptor) { return getValueAttr(); }

ParseResult ArrayMakeOp::parse(OpAsmParser &parser, OperationState &result) {
  SmallVector<OpAsmParser::UnresolvedOperand> elements;
  ArrayType type;
  if (parser.parseOperandList(elements, AsmParser::Delimiter::Square) ||
      parser.parseOptionalAttrDict(result.attributes) ||
      parser.parseColonType(type))
    return failure();
  result.addTypes(type);
  return parser.resolveOperands(elements, type.getElementType(),
                                result.operands);
}

void ArrayMakeOp::print(OpAsmPrinter &printer) {
  printer << " [" << getElements() << ']';
  printer.printOptionalAttrDict((*this)->getAttrs());
  printer << " : " << Type(getType());
}

LogicalResult ArrayMakeOp::verify() {
  Type expected = getType().getElementType();
  for (Type type : getElements().getTypes())
    if (type != expected)
      return emitOpError("expects elements of type ")
             << expected << ", not " << type;
  return success();
}

LogicalResult BytesCastOp::verify() {
  for (Type type : {Type(getValue().getType()), Type(getType())})
    if (auto array = dyn_cast<ArrayType>(type);
        array && !array.getElementType().isInteger(8))
      return emitOpError("expects a string or an array of bytes, not ") << type;
  return success();
}
