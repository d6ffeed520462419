// The worklist of instances, and the program's entry.

#include "Projection.h"
#include "Erasure.h"
#include "Projector.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/SCF/IR/SCF.h"

using namespace mlir;

namespace lamfork::epp {

/// The most instances with more than one role.
constexpr size_t maxCombinations = 5'000;

bool Instance::takes(chor::GenericAttr generic) const {
  return generic.getKind() == chor::Kind::LocSet ||
         (generic.getKind() == chor::Kind::Loc &&
          !roles.mentions(generic.getName()));
}

bool Instance::takes(Type input) const {
  chor::SetAttr keepers = getKeepers(input);
  return keepers.isAll() ||
         llvm::any_of(roles.getNames(),
                      [&](StringAttr role) { return keepers.mentions(role); });
}

Projection::Projection(ModuleOp module, DenseSet<Operation *> fused)
    : locations(chor::getDeclaredLocations(module)), outsideOwners(module),
      symbols(module), fused(std::move(fused)) {}

StringAttr Projection::makeSymbol(chor::FuncOp choreography,
                                  chor::SetAttr roles) {
  std::string name = choreography.getSymName().str();
  for (StringAttr role : roles.getNames())
    name += "." + role.str();
  if (roles.getNames().empty())
    name += ".outsider";
  auto symbol = StringAttr::get(roles.getContext(), name);
  while (symbols.lookup(symbol) || !takenSymbols.insert(symbol).second)
    symbol = StringAttr::get(roles.getContext(), symbol.getValue() + "_");
  return symbol;
}

Instance *Projection::request(chor::FuncOp choreography, chor::SetAttr roles,
                              Instance::Origin origin) {
  Instance *&instance = known[{choreography, roles}];
  if (instance)
    return instance;
  if (roles.getNames().size() > 1 && ++combinationCount > maxCombinations)
    return nullptr;
  instance = &instances.emplace_back(
      Instance{choreography, roles, std::move(origin), {}});

  chor::FnType type = choreography.getSignature();
  SmallVector<Type> inputs;
  for (chor::GenericAttr generic : type.getGenerics())
    if (instance->takes(generic))
      inputs.push_back(getNameType(generic));
  for (Type input : type.getInputs())
    if (instance->takes(input))
      inputs.push_back(eraseType(input));

  Builder builder(type.getContext());
  auto function = func::FuncOp::create(
      choreography.getLoc(), makeSymbol(choreography, roles),
      builder.getFunctionType(inputs, eraseType(type.getResult())));
  ArrayAttr typeParameters =
      getTypeParameters(type.getContext(), type.getGenerics());
  if (!typeParameters.empty())
    function->setAttr(lam::LamDialect::typeParamsAttrName, typeParameters);
  if (choreography.isInPrelude())
    function->setAttr(lam::LamDialect::preludeAttrName, builder.getUnitAttr());
  instance->function = function;
  return instance;
}

void Projection::requestEachName(chor::FuncOp choreography) {
  chor::FnType type = choreography.getSignature();
  SmallVector<StringAttr> names;
  for (StringAttr location : locations)
    if (type.getTeam().isAll() || type.getTeam().mentions(location))
      names.push_back(location);
  for (chor::GenericAttr generic : type.getGenerics())
    if (!generic.isType())
      names.push_back(generic.getName());

  for (StringAttr name : names)
    request(choreography, chor::SetAttr::of(name));
  if (type.getTeam().isAll())
    request(choreography, chor::SetAttr::get(type.getContext(), {}));
}

Instance &Projection::request(chor::RunOp call) {
  chor::FuncOp callee = lookup(call.getCalleeAttr());
  Instance *instance = request(
      callee, chor::SetAttr::of(callee.getSignature().getSoleLocation()));
  assert(instance && "only combinations of roles are limited");
  return *instance;
}

void Projection::run() {
  while (projectedCount < instances.size())
    Projector(*this, instances[projectedCount++]).projectInstance();
}

OwningOpRef<func::FuncOp> Projection::createEntry(chor::FuncOp main) {
  Location loc = main.getLoc();
  OpBuilder builder(main.getContext());
  Type unit = builder.getTupleType({});
  auto entry = func::FuncOp::create(
      loc, net::entryName, builder.getFunctionType(builder.getI64Type(), unit));
  builder.setInsertionPointToStart(entry.addEntryBlock());

  Value index = arith::IndexCastOp::create(builder, loc, builder.getIndexType(),
                                           entry.getArgument(0));
  auto dispatch = scf::IndexSwitchOp::create(
      builder, loc, TypeRange(), index,
      llvm::to_vector(llvm::seq<int64_t>(locations.size())), locations.size());
  func::ReturnOp::create(builder, loc,
                         lam::TupleMakeOp::create(builder, loc).getResult());

  chor::SetAttr team = main.getSignature().getTeam();
  for (auto [location, arm] :
       llvm::zip_equal(locations, dispatch.getCaseRegions())) {
    builder.createBlock(&arm);
    if (team.isAll() || team.mentions(location)) {
      func::FuncOp part = *request(main, chor::SetAttr::of(location))->function;
      lam::CallOp::create(builder, loc, part.getResultTypes().front(),
                          part.getSymName(), TypeRange(), ValueRange());
    }
    scf::YieldOp::create(builder, loc);
  }
  builder.createBlock(&dispatch.getDefaultRegion());
  scf::YieldOp::create(builder, loc);
  return entry;
}

} // namespace lamfork::epp
