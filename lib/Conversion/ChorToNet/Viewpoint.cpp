// Answers whether the running location is in a set.

#include "Viewpoint.h"

using namespace mlir;

namespace lamfork::epp {

void Viewpoint::bind(StringAttr name, Name facts) {
  facts.position = nextPosition++;
  names[name] = facts;
}

Answer Viewpoint::isIn(chor::SetAttr set) const {
  Answer answer = set.isAll() ? Answer::Yes : Answer::No;
  for (StringAttr name : set.getNames())
    if (const auto *role = roles.find(name); role != roles.end())
      answer = std::max(answer, role->second ? Answer::Maybe : Answer::Yes);
  return answer;
}

SmallVector<StringAttr> Viewpoint::inOrder(chor::SetAttr set) const {
  SmallVector<StringAttr> ordered(set.getNames());
  llvm::sort(ordered, [&](StringAttr lhs, StringAttr rhs) {
    return lookup(lhs).position < lookup(rhs).position;
  });
  return ordered;
}

SmallVector<Value> Viewpoint::getTests(chor::SetAttr set) const {
  SmallVector<Value> tests;
  for (StringAttr name : inOrder(set))
    if (Value test = roles.lookup(name))
      tests.push_back(test);
  return tests;
}

SmallVector<StringAttr> Viewpoint::getCertainRoles() const {
  SmallVector<StringAttr> certain;
  for (auto [name, test] : roles)
    if (!test)
      certain.push_back(name);
  return certain;
}

StringAttr Viewpoint::findUndecided(chor::SetAttr set) const {
  for (auto [name, test] : roles) {
    if (!test || !set.mentions(name))
      continue;
    chor::SetAttr candidates = lookup(name).candidates;
    if (candidates && isIn(candidates) == Answer::Maybe)
      return findUndecided(candidates);
    return name;
  }
  return {};
}

void Viewpoint::assume(StringAttr role, bool holds) {
  assert(names.contains(role) && "a role must be bound first");
  if (holds) {
    roles[role] = nullptr;
    return;
  }
  // Candidates are bound before the names that they are candidates for.
  for (auto [name, test] : std::exchange(roles, {})) {
    chor::SetAttr candidates = lookup(name).candidates;
    if (name != role && (!candidates || isIn(candidates) != Answer::No))
      roles[name] = test;
  }
}

} // namespace lamfork::epp
