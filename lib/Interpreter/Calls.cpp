// Calls of functions, lambdas and choreographies. A call in tail position is
// handed back to the loop in `invoke`, so it takes no stack.

#include "Evaluator.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::interp;

Value Evaluator::invoke(Call call) {
  if (!hasStackLeft(call.site))
    return {};
  // A choreography that local code calls computes elsewhere too.
  llvm::SaveAndRestore caller(here);
  while (true) {
    Value result = enter(call);
    if (unwind == Unwind::Return) {
      unwind = Unwind::None;
      return std::move(returned);
    }
    if (unwind != Unwind::TailCall)
      return result;
    unwind = Unwind::None;
    call = std::move(tailCall);
  }
}

Value Evaluator::enter(Call &call) {
  const sema::FunctionDecl *function = call.function;
  if (!function && call.closure.getClosure().function) {
    // An error names the place where the function became a value.
    function = call.closure.getClosure().function;
    call.site = call.closure.getClosure().captured.site;
    call.numberTypes = call.closure.getClosure().captured.numberTypes;
  }
  if (function && function->choreography)
    return enterLocally(function->choreography, call);
  if (function && function->isIntrinsic())
    return callIntrinsic(function->name, call.arguments, call.site);
  if (function && !function->body)
    return fail(call.site, "the interpreter cannot call the C function `" +
                               function->name + "`; use `lamfork run`");

  Frame frame;
  auto bindAll = [&](ArrayRef<const sema::Variable *> parameters) {
    for (auto [parameter, value] : llvm::zip_equal(parameters, call.arguments))
      frame.variables[parameter] = std::move(value);
  };
  if (function) {
    if (function->isPrelude)
      frame.site = call.site;
    frame.numberTypes = std::move(call.numberTypes);
    bindAll(function->params);
    lastUses.analyze(function->body);
    return evaluate(function->body, frame, /*isTail=*/true);
  }

  const Closure &closure = call.closure.getClosure();
  frame = closure.captured;
  if (const sema::LambdaExpr *lambda = closure.lambda) {
    for (auto [pattern, value] :
         llvm::zip_equal(lambda->params, call.arguments))
      match(pattern, std::move(value), frame);
    lastUses.analyze(lambda->body);
    return evaluate(lambda->body, frame, /*isTail=*/true);
  }

  if (closure.self)
    frame.variables[closure.self] = call.closure;
  if (closure.choreography->isPrelude)
    frame.site = call.site;
  frame.present = std::move(call.team);
  bindAll(closure.choreography->params);
  return evaluate(closure.choreography->body, frame, /*isTail=*/true);
}

/// The running location plays the choreography's one `loc` parameter.
Value Evaluator::enterLocally(const sema::ChoreoDecl *decl, Call &call) {
  Closure instance;
  instance.choreography = decl;
  instance.captured.numberTypes = std::move(call.numberTypes);
  for (const sema::Binder *generic : decl->generics)
    if (!generic->isType())
      instance.captured.names[generic] = {here};
  call.function = nullptr;
  call.closure = Value::ofClosure(std::move(instance));
  call.team = {here};
  return enter(call);
}

Value Evaluator::finishCall(Call call, bool isTail) {
  if (isUnwinding())
    return {};
  if (!isTail)
    return invoke(std::move(call));
  tailCall = std::move(call);
  unwind = Unwind::TailCall;
  return {};
}

Value Evaluator::evaluateCall(const sema::CallExpr *expr, Frame &frame,
                              bool isTail) {
  Call call;
  if (const auto *direct = dyn_cast<sema::FunctionExpr>(expr->callee)) {
    call.function = direct->decl;
    bindNumbers(direct->decl->generics, direct->args, frame, call.numberTypes);
  } else {
    call.closure = evaluate(expr->callee, frame);
  }
  call.arguments = evaluate(expr->args, frame);
  call.site = getSite(frame, expr->range);
  return finishCall(std::move(call), isTail);
}

Value Evaluator::callFunction(const sema::FunctionDecl *function,
                              Values arguments, SourceRange site) {
  Call call;
  call.function = function;
  call.arguments = std::move(arguments);
  call.site = site;
  return finishCall(std::move(call), /*isTail=*/false);
}

Value Evaluator::callPrelude(StringRef name, Values arguments,
                             SourceRange site) {
  return callFunction(program.preludeFunctions.at(name), std::move(arguments),
                      site);
}
