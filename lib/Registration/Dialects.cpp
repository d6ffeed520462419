// The list of dialects that lamfork reads and writes.

#include "lamfork/Registration/Registration.h"

#include "lamfork/Dialect/Chor/IR/ChorTypes.h"
#include "lamfork/Dialect/Lam/IR/LamTypes.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlow.h"
#include "mlir/Dialect/Func/Extensions/InlinerExtension.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/Math/IR/Math.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/Dialect/UB/IR/UBOps.h"
#include "mlir/IR/DialectRegistry.h"

using namespace mlir;

void lamfork::registerDialects(DialectRegistry &registry) {
  registry.insert<arith::ArithDialect, cf::ControlFlowDialect,
                  func::FuncDialect, LLVM::LLVMDialect, math::MathDialect,
                  scf::SCFDialect, ub::UBDialect>();
  registry.insert<chor::ChorDialect, lam::LamDialect, net::NetDialect>();
  func::registerInlinerExtension(registry);
}
