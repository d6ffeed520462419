// The typing rules of choreographies. They depend on the binders around an op,
// so one walk over each `chor.func` checks them all.

#include "NameScope.h"
#include "lamfork/Dialect/Chor/IR/Dispatch.h"
#include "lamfork/Dialect/Chor/IR/Substitution.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::chor;

namespace {

class BodyVerifier {
public:
  BodyVerifier(FuncOp func, SymbolTableCollection &symbols)
      : func(func), scope(func, symbols) {}

  LogicalResult verifyChoreography(Operation *op, FnType type, Block &body);

private:
  LogicalResult verifyBlock(Block &block);
  LogicalResult verifyOp(Operation *op);
  /// Checks a region whose yield gives the results of its op.
  LogicalResult verifyArm(Region &region);
  LogicalResult verifyArms(Operation *branch);

  LogicalResult verify(LocalOp op);
  LogicalResult verify(NameOp op);
  LogicalResult verify(SendOp op);
  LogicalResult verify(JoinedSendOp op);
  LogicalResult verify(InheritOp op);
  LogicalResult verify(SelectOp op);
  LogicalResult verify(ForkOp op);
  LogicalResult verify(BindOp op);
  LogicalResult verify(WhileOp op);
  LogicalResult verify(CallOp op);
  LogicalResult verify(LambdaOp op);
  LogicalResult verify(ApplyOp op);
  LogicalResult verify(NarrowOp op);
  LogicalResult verify(IfOp op) { return verifyArms(op); }
  LogicalResult verify(SwitchOp op) { return verifyArms(op); }
  LogicalResult verify(VariantOp op);
  LogicalResult verify(PayloadOp op);
  LogicalResult verify(RanksOp op) { return checkCollective(op); }
  LogicalResult verify(GatherOp op) { return checkCollective(op); }
  LogicalResult verify(ScatterOp op) {
    return checkCollective(op, op.getArray());
  }
  LogicalResult verify(ExchangeOp op) { return checkCollective(op); }
  LogicalResult verify(ShiftOp op) { return checkCollective(op); }
  LogicalResult verify(RotateOp op) { return checkCollective(op); }
  LogicalResult verify(AllReduceOp op) { return checkCollective(op); }
  LogicalResult verify(SetAtOp op) {
    return checkCollective(op, op.getReplacement());
  }
  // The types of these are right by construction.
  LogicalResult verify(PackOp) { return success(); }
  LogicalResult verify(UnpackOp) { return success(); }
  LogicalResult verify(TagOp) { return success(); }
  LogicalResult verify(UnreachableOp) { return success(); }
  LogicalResult verify(YieldOp) { return success(); }

  LogicalResult checkCall(Operation *op, FnType callee, ArrayAttr arguments,
                          ValueRange inputs);
  LogicalResult checkMessage(Operation *op, StringAttr sender,
                             SetAttr recipients);
  /// `single`, if given, must be held by one location.
  LogicalResult checkCollective(Operation *op, Value single = {});
  LogicalResult checkPayload(Operation *op, EnumType instance, uint32_t variant,
                             TypeRange parts);
  LogicalResult checkPresent(Operation *op, SetAttr actors);
  LogicalResult checkHeld(Operation *op, Value value, SetAttr users);
  LogicalResult checkTypes(Operation *op, StringRef what, TypeRange actual,
                           TypeRange expected);

  FuncOp func;
  NameScope scope;
  SetAttr present;
  /// Whether a choreography whose team is `all` may be called here.
  bool everyoneIsHere = false;
};

} // namespace

LogicalResult BodyVerifier::checkPresent(Operation *op, SetAttr actors) {
  if (!actors.isAll() && !scope.isInside(actors, present))
    return op->emitOpError("needs ")
           << actors << ", but those present are " << present;
  return success();
}

LogicalResult BodyVerifier::checkHeld(Operation *op, Value value,
                                      SetAttr users) {
  if (!scope.isInside(users, getOwners(value.getType())))
    return op->emitOpError("needs ") << users << " to hold " << value.getType();
  return success();
}

LogicalResult BodyVerifier::checkTypes(Operation *op, StringRef what,
                                       TypeRange actual, TypeRange expected) {
  if (!llvm::equal(actual, expected, [&](Type lhs, Type rhs) {
        return scope.areEquivalent(lhs, rhs);
      }))
    return op->emitOpError("expected ")
           << what << " (" << expected << "), but got (" << actual << ")";
  return success();
}

LogicalResult BodyVerifier::verifyChoreography(Operation *op, FnType type,
                                               Block &body) {
  NameScope::Nested nested(scope);
  if (failed(scope.declare(op, type.getGenerics())) ||
      failed(scope.checkSet(op, type.getTeam())))
    return failure();

  SmallVector<Type> inputs(type.getInputs());
  auto isWellFormed = [&](Type part) {
    return succeeded(scope.checkType(op, part));
  };
  if (!llvm::all_of(inputs, isWellFormed) || !isWellFormed(type.getResult()))
    return failure();
  if (!scope.isInside(getOwners(type.getResult()), type.getTeam()))
    return op->emitOpError("has a result whose owners are not in the team");
  if (auto lambda = dyn_cast<LambdaOp>(op); lambda && lambda.isRecursive())
    inputs.push_back(type);
  if (!llvm::equal(body.getArgumentTypes(), inputs))
    return op->emitOpError("has a body whose arguments are not its inputs");

  llvm::SaveAndRestore team(present, type.getTeam());
  llvm::SaveAndRestore everyone(
      everyoneIsHere,
      present.isAll() || (op == func && func.getSymName() == mainName &&
                          llvm::all_of(getDeclaredLocations(func.getParentOp()),
                                       [&](StringAttr location) {
                                         return present.mentions(location);
                                       })));
  if (failed(verifyBlock(body)))
    return failure();
  Operation *yield = body.getTerminator();
  return checkTypes(yield, "the result", yield->getOperandTypes(),
                    type.getResult());
}

LogicalResult BodyVerifier::verifyBlock(Block &block) {
  return success(llvm::all_of(
      block, [&](Operation &op) { return succeeded(verifyOp(&op)); }));
}

LogicalResult BodyVerifier::verifyArm(Region &region) {
  Operation *yield = region.front().getTerminator();
  return success(
      succeeded(verifyBlock(region.front())) &&
      succeeded(checkTypes(yield, "the results", yield->getOperandTypes(),
                           region.getParentOp()->getResultTypes())));
}

LogicalResult BodyVerifier::verifyArms(Operation *branch) {
  return success(llvm::all_of(branch->getRegions(), [&](Region &arm) {
    return succeeded(verifyArm(arm));
  }));
}

LogicalResult BodyVerifier::verifyOp(Operation *op) {
  if (!isa<BodyOpInterface>(op))
    return op->emitOpError("is local code outside a `chor.local`");
  // The op's own binder is not yet in scope, so a name cannot leave by a
  // result.
  for (Type type : op->getResultTypes())
    if (isChoreographicType(type) && failed(scope.checkType(op, type)))
      return failure();

  std::optional<LogicalResult> verdict =
      dispatch<LogicalResult>(op, [&](auto known) { return verify(known); });
  return verdict ? *verdict : op->emitOpError("has no typing rule");
}

LogicalResult BodyVerifier::verify(LocalOp op) {
  SetAttr runners = op.getType().getHolders();
  if (!op.getDerived() && failed(checkPresent(op, runners)))
    return failure();
  if (op.getIo() && !op.getType().isEach()) {
    if (runners.getNames().size() != 1)
      return op.emitOpError("does io, so it must run at one location");
    if (failed(scope.checkKind(op, runners.getNames().front(), Kind::Loc)))
      return failure();
  }
  for (Value input : op.getInputs()) {
    if (failed(checkHeld(op, input, runners)))
      return failure();
    if (!scope.canUse(cast<AtType>(input.getType()), op.getType()))
      return op.emitOpError("gives one shared value, so it cannot use ")
             << input.getType();
  }
  return success();
}

LogicalResult BodyVerifier::verify(NameOp op) {
  bool isOne = isa<lam::LocType>(op.getType().getLocalType());
  return scope.checkKind(op, op.getNamedAttr(),
                         isOne ? Kind::Loc : Kind::LocSet);
}

LogicalResult BodyVerifier::checkMessage(Operation *op, StringAttr sender,
                                         SetAttr recipients) {
  return success(
      succeeded(scope.checkKind(op, sender, Kind::Loc)) &&
      succeeded(scope.checkFinite(op, recipients)) &&
      succeeded(checkPresent(op, recipients.unite(SetAttr::of(sender)))));
}

LogicalResult BodyVerifier::verify(SendOp op) {
  if (failed(checkMessage(op, op.getSenderAttr(), op.getRecipients())))
    return failure();
  return checkHeld(op, op.getValue(), SetAttr::of(op.getSenderAttr()));
}

LogicalResult BodyVerifier::verify(JoinedSendOp op) {
  if (failed(checkMessage(op, op.getSenderAttr(), op.getRecipients())))
    return failure();
  return success(llvm::all_of(op.getValues(), [&](Value value) {
    return succeeded(checkHeld(op, value, SetAttr::of(op.getSenderAttr())));
  }));
}

LogicalResult BodyVerifier::verify(InheritOp op) {
  ForkOp fork = findFork(op, op.getThreadAttr());
  if (!fork)
    return op.emitOpError("needs ") << op.getThreadAttr() << " to be a thread";
  if (fork.getRegion().isAncestor(op.getValue().getParentRegion()))
    return op.emitOpError("needs a value from before the fork");
  return checkHeld(op, op.getValue(), SetAttr::of(fork.getParentAttr()));
}

LogicalResult BodyVerifier::verify(SelectOp op) {
  return checkMessage(op, op.getSenderAttr(), op.getRecipients());
}

LogicalResult BodyVerifier::verify(ForkOp op) {
  NameScope::Nested nested(scope);
  if (failed(checkMessage(op, op.getParentAttr(), op.getTold())) ||
      (op.getCount() &&
       failed(checkHeld(op, op.getCount(), SetAttr::of(op.getParentAttr())))) ||
      failed(scope.declare(op, op.getThreadAttr(), op.getKind())))
    return failure();
  llvm::SaveAndRestore joined(present,
                              present.unite(SetAttr::of(op.getThreadAttr())));
  return verifyArm(op.getRegion());
}

LogicalResult BodyVerifier::verify(BindOp op) {
  NameScope::Nested nested(scope);
  if (failed(scope.checkFinite(op, op.getCandidates())) ||
      failed(checkHeld(op, op.getValue(), op.getCandidates())) ||
      failed(scope.declare(op, op.getBoundAttr(), op.getKind(),
                           op.getCandidates())))
    return failure();
  return verifyArm(op.getRegion());
}

LogicalResult BodyVerifier::verify(WhileOp op) {
  Block &before = op.getBefore().front();
  Operation *yield = before.getTerminator();
  return success(
      succeeded(verifyBlock(before)) &&
      succeeded(checkTypes(yield, "the state",
                           yield->getOperands().drop_front().getTypes(),
                           op.getResultTypes())) &&
      succeeded(verifyArm(op.getAfter())));
}

LogicalResult BodyVerifier::checkCall(Operation *op, FnType callee,
                                      ArrayAttr arguments, ValueRange inputs) {
  if (failed(scope.checkArguments(op, callee.getGenerics(), arguments)))
    return failure();
  FnType instance = instantiate(callee, arguments.getValue());
  if (instance.getTeam().isAll() && !everyoneIsHere)
    return op->emitOpError("needs everyone, but those present are ") << present;
  return success(succeeded(checkPresent(op, instance.getTeam())) &&
                 succeeded(checkTypes(op, "the inputs", inputs.getTypes(),
                                      instance.getInputs())) &&
                 succeeded(checkTypes(op, "the result", op->getResultTypes(),
                                      instance.getResult())));
}

LogicalResult BodyVerifier::verify(CallOp op) {
  auto callee = scope.lookup<FuncOp>(op.getCalleeAttr());
  if (!callee)
    return op.emitOpError() << op.getCalleeAttr() << " is no `chor.func`";
  return checkCall(op, callee.getSignature(), op.getArguments(),
                   op.getInputs());
}

LogicalResult BodyVerifier::verify(ApplyOp op) {
  return checkCall(op, op.getCallee().getType(), op.getArguments(),
                   op.getInputs());
}

LogicalResult BodyVerifier::verify(LambdaOp op) {
  SmallVector<StringAttr> outerTeam(op.getType().getTeam().getNames());
  for (GenericAttr generic : op.getType().getGenerics())
    if (!generic.isType())
      llvm::erase(outerTeam, generic.getName());
  if (failed(checkPresent(op, SetAttr::get(op.getContext(), outerTeam))))
    return failure();
  return verifyChoreography(op, op.getType(), *op.getBody());
}

LogicalResult BodyVerifier::verify(NarrowOp op) {
  if (!scope.narrowsTo(op.getValue().getType(), op.getType()))
    return op.emitOpError("can only drop holders");
  return success();
}

LogicalResult BodyVerifier::checkCollective(Operation *op, Value single) {
  SetAttr actors = getAllOwners(op);
  if (failed(scope.checkFinite(op, actors)) || failed(checkPresent(op, actors)))
    return failure();
  if (!single)
    return success();
  ArrayRef<StringAttr> holders = getOwners(single.getType()).getNames();
  if (holders.size() != 1)
    return op->emitOpError("needs one location to hold ") << single.getType();
  return scope.checkKind(op, holders.front(), Kind::Loc);
}

LogicalResult BodyVerifier::verify(VariantOp op) {
  return checkPayload(op, op.getType(), op.getVariant(),
                      op.getPayload().getTypes());
}

LogicalResult BodyVerifier::verify(PayloadOp op) {
  return checkPayload(op, op.getValue().getType(), op.getVariant(),
                      op.getResultTypes());
}

LogicalResult BodyVerifier::checkPayload(Operation *op, EnumType instance,
                                         uint32_t variant, TypeRange parts) {
  auto declaration = scope.lookup<EnumOp>(instance.getDeclaration());
  if (variant >= declaration.getVariants().size())
    return op->emitOpError("has no variant ") << variant << " in " << instance;
  return checkTypes(op, "the payload", parts,
                    declaration.getPayload(instance, variant).getTypes());
}

LogicalResult FuncOp::verifySymbolUses(SymbolTableCollection &symbols) {
  FnType type = getSignature();
  if (getSymName() == mainName &&
      (!type.getGenerics().empty() || !type.getInputs().empty()))
    return emitOpError("`main` takes no parameters");
  return BodyVerifier(*this, symbols)
      .verifyChoreography(*this, type, *getBody());
}

/// What `type` is to `location`, if that holds all of it and nobody else any.
static Type getPlainType(Type type, StringAttr location) {
  if (auto located = dyn_cast<AtType>(type))
    return located.getHolders() == SetAttr::of(location)
               ? located.getLocalType()
               : nullptr;
  auto tuple = dyn_cast<TupleType>(type);
  if (!tuple)
    return {};
  SmallVector<Type> parts;
  for (Type part : tuple)
    if (!parts.emplace_back(getPlainType(part, location)))
      return {};
  return TupleType::get(type.getContext(), parts);
}

LogicalResult RunOp::verifySymbolUses(SymbolTableCollection &symbols) {
  auto callee = symbols.lookupNearestSymbolFrom<FuncOp>(*this, getCalleeAttr());
  if (!callee)
    return emitOpError() << getCalleeAttr() << " is no `chor.func`";
  FnType type = callee.getSignature();
  StringAttr location = type.getSoleLocation();
  if (!location)
    return emitOpError("needs a callee whose team is its one `loc` parameter, "
                       "and whose other parameters are local types");

  SmallVector<Attribute> parameters;
  for (GenericAttr generic : type.getGenerics())
    if (generic.isType())
      parameters.push_back(generic.getName());
  if (parameters.size() != getTypeArgs().size())
    return emitOpError("expected ")
           << parameters.size() << " type arguments, but got "
           << getTypeArgs().size();

  auto inputs = TupleType::get(getContext(), type.getInputs());
  Type plain = getPlainType(
      TupleType::get(getContext(), {inputs, type.getResult()}), location);
  if (!plain)
    return emitOpError("needs a callee whose inputs and result are at ")
           << location << " alone";
  auto expected = cast<TupleType>(
      lam::substitute(plain, ArrayAttr::get(getContext(), parameters),
                      lam::getTypes(getTypeArgs())));
  TypeRange expectedInputs = cast<TupleType>(expected.getType(0)).getTypes();
  if (getInputs().getTypes() != expectedInputs ||
      getType() != expected.getType(1))
    return emitOpError("expected the type ") << FunctionType::get(
               getContext(), expectedInputs, expected.getType(1));
  return success();
}

LogicalResult EnumOp::verifySymbolUses(SymbolTableCollection &symbols) {
  NameScope scope(*this, symbols);
  if (failed(scope.declare(*this, getParameters())) ||
      failed(scope.checkSet(*this, getOwners())))
    return failure();
  for (Type payload : getPayloads().getAsValueRange<TypeAttr>()) {
    if (failed(scope.checkType(*this, payload)))
      return failure();
    if (!scope.isInside(chor::getOwners(payload), getOwners()))
      return emitOpError("has a payload that is owned outside its set: ")
             << payload;
  }
  return success();
}
