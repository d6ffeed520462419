// The state of an interpreted run, and the evaluation of both layers.

#ifndef LAMFORK_INTERPRETER_EVALUATOR_H
#define LAMFORK_INTERPRETER_EVALUATOR_H

#include "LastUses.h"
#include "Value.h"
#include "llvm/ADT/Twine.h"

namespace lamfork::interp {

inline Event makeEvent(Event::Kind kind, Locations actors,
                       std::string text = {}, std::string value = {}) {
  return {kind, std::move(actors), {}, std::move(text), std::move(value)};
}

class Evaluator {
public:
  Evaluator(const sema::Program &program, const SourceManager &sources,
            const Options &options);

  /// Returns the exit status.
  int run();

private:
  /// Why evaluation is leaving the current expression early. While it is, the
  /// value that each evaluation returns means nothing.
  enum class Unwind : uint8_t { None, Break, Continue, Return, TailCall, Halt };

  /// The result of comparing by structure.
  enum Order : int8_t { Less = -1, Equal = 0, Greater = 1, Unordered = 2 };

  using Values = std::vector<Value>;

  /// A call whose operands are evaluated.
  struct Call {
    /// Absent if `function` is called directly.
    Value closure;
    const sema::FunctionDecl *function = nullptr;
    Values arguments;
    NumberTypes numberTypes;
    /// The program's own call, which an error in the prelude names.
    SourceRange site;
    /// Of a choreography only.
    Locations team;
  };

  // Interpreter.cpp
  bool isUnwinding() const { return unwind != Unwind::None; }
  Value halt(int exitStatus);
  Value fail(SourceRange site, const llvm::Twine &message);
  static SourceRange getSite(const Frame &frame, SourceRange range) {
    return frame.site.isValid() ? frame.site : range;
  }
  void checkOutput(std::error_code error, SourceRange site);
  bool hasStackLeft(SourceRange site);
  StringRef getName(LocationId location) const;
  void record(Event event);
  std::string abbreviate(const Value &value);

  // Calls.cpp
  Value invoke(Call call);
  Value enter(Call &call);
  Value finishCall(Call call, bool isTail);
  Value evaluateCall(const sema::CallExpr *expr, Frame &frame, bool isTail);
  Value callFunction(const sema::FunctionDecl *function, Values arguments,
                     SourceRange site);
  Value callPrelude(StringRef name, Values arguments, SourceRange site);
  Value enterLocally(const sema::ChoreoDecl *decl, Call &call);

  // LocalExpressions.cpp
  Value evaluate(const sema::Expr *expr, Frame &frame, bool isTail = false);
  Values evaluate(ArrayRef<const sema::Expr *> exprs, Frame &frame);
  bool match(const sema::Pattern *pattern, Value value, Frame &frame);
  Locations resolve(const sema::Binder *name, const Frame &frame) const;
  bool checkIndex(const Value &sequence, int64_t index, SourceRange site);

  Value evaluateLambda(const sema::LambdaExpr *expr, Frame &frame);
  Value evaluateBlock(const sema::BlockExpr *expr, Frame &frame, bool isTail);

  bool evaluateRound(const sema::Expr *body, Frame &frame);
  Value evaluateFor(const sema::ForExpr *expr, Frame &frame);

  // Assignments.cpp
  using Steps = ArrayRef<const sema::Expr *>;
  Value readStep(const sema::Expr *step, const Value &whole, const Value &index,
                 const Frame &frame);
  void updatePart(Value &whole, Steps steps, ArrayRef<Value> indices,
                  bool readsPart, const Frame &frame,
                  llvm::function_ref<void(Value &)> change);
  Value evaluateAssign(const sema::AssignExpr *expr, Frame &frame);

  // Operators.cpp
  static sema::Type::Kind resolveNumber(const sema::Type *type,
                                        const Frame &frame);
  static void bindNumbers(ArrayRef<const sema::Binder *> generics,
                          ArrayRef<sema::GenericArg> args, const Frame &frame,
                          NumberTypes &bound);
  static Value convert(const Value &number, sema::Type::Kind type);
  static bool isBelow(const Value &left, const Value &right);
  static Value increment(const Value &counter);
  static Value applyUnary(UnaryOp op, const Value &operand);
  Value applyArithmetic(BinaryOp op, const Value &left, const Value &right,
                        SourceRange site);
  Value evaluateBinary(const sema::BinaryExpr *expr, Frame &frame, bool isTail);

  // Structure.cpp
  static const sema::StructuralFunctions &getOwnFunctions(const Value &variant);
  Order compare(const Value &left, const Value &right, bool onlyEquality,
                SourceRange site, bool isTotal = false);
  uint64_t hash(const Value &value, SourceRange site);
  void format(const Value &value, std::string &text,
              size_t limit = std::string::npos);
  std::string toString(const Value &value);

  // Intrinsics.cpp
  Value callIntrinsic(StringRef name, Values &arguments, SourceRange site);
  class Intrinsics;

  // Choreographies.cpp
  Value evaluate(const sema::ChoreoExpr *expr, Frame &frame,
                 bool isTail = false);
  Values evaluate(ArrayRef<const sema::ChoreoExpr *> exprs, Frame &frame);
  Locations resolve(sema::LocationSet set, const Frame &frame) const;
  bool checkAlive(ArrayRef<LocationId> actors, SourceRange range);
  Value narrow(const Value &value, const sema::Type *type, const Frame &frame);

  // ChoreoSteps.cpp
  Value evaluateCompute(const sema::ComputeChoreo *expr, Frame &frame,
                        const sema::Variable *overwritten);
  Value evaluateAtEach(const sema::ComputeChoreo *expr, const Frame &frame,
                       const Locations &actors);
  Value compute(const sema::ComputeChoreo *expr, Frame &frame,
                Locations actors);
  void transmit(Event event, const sema::Binder *sender,
                sema::LocationSet recipients, const Frame &frame,
                SourceRange range);
  void evaluateFork(const sema::ForkChoreo *expr, Frame &frame);
  Value instantiate(const Value &callee, ArrayRef<sema::GenericArg> generics,
                    const Frame &frame);
  Value evaluateCall(const sema::CallChoreo *expr, Frame &frame, bool isTail);

  // ChoreoControlFlow.cpp
  Value evaluateBlock(const sema::BlockChoreo *expr, Frame &frame, bool isTail);
  bool decide(const sema::BranchChoreo *branch, const llvm::Twine &label,
              const Frame &frame);
  Value evaluateIf(const sema::IfChoreo *expr, Frame &frame, bool isTail);
  Value evaluateMatch(const sema::MatchChoreo *expr, Frame &frame, bool isTail);
  void evaluateWhile(const sema::WhileChoreo *expr, Frame &frame);
  void evaluateFor(const sema::ForChoreo *expr, Frame &frame);

  // Collectives.cpp
  Value evaluateCollective(const sema::CollectiveChoreo *expr,
                           const Frame &frame);
  class Collective;

  const sema::Program &program;
  const SourceManager &sources;
  const Options &options;

  LastUses lastUses;
  llvm::DenseMap<const sema::ConstDecl *, Value> constants;

  /// The paper's Ω: the locations that may act.
  llvm::DenseSet<LocationId> alive;
  LocationId lastLocation = 0;
  /// The first of those who evaluate the current local computation.
  LocationId here = 1;
  bool hasPrinted = false;

  Unwind unwind = Unwind::None;
  Value returned;
  Call tailCall;
  int status = 0;
  uintptr_t stackLimit;
};

} // namespace lamfork::interp

#endif // LAMFORK_INTERPRETER_EVALUATOR_H
