// Evaluates the prelude's choreographies for groups, as the sends that they
// stand for, in their one order. Compiled programs send the same messages.

#include "Evaluator.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"

using namespace lamfork;
using namespace lamfork::interp;
using namespace lamfork::sema;

class Evaluator::Collective {
public:
  Collective(Evaluator &evaluator, const CollectiveChoreo *expr,
             const Frame &frame);

  Value run(CollectiveChoreo::Operation operation);

private:
  void send(LocationId from, LocationId to, const Value &value);
  bool checkLength(const Value &array, LocationId holder);

  /// These three halve the members, whose first leads them.
  Value reduce(ArrayRef<LocationId> members,
               llvm::function_ref<Value(LocationId)> getOwn,
               llvm::function_ref<Value(Value, Value)> combine);
  void broadcast(ArrayRef<LocationId> members, const Value &value);
  void deal(ArrayRef<LocationId> members, const Value &array);

  Value gather();
  Value scatter();
  Value exchange();
  Value shift(bool isCyclic);
  Value allReduce();
  Value setAt();
  Value atEachReceiver(llvm::function_ref<Value(int64_t)> getAt) const;

  Evaluator &evaluator;
  SourceRange site;
  const Type *resultType;
  Values operands;
  /// The holders of the first operand, of the last, and of the result.
  Locations senders, lastHolders, receivers;
};

Evaluator::Collective::Collective(Evaluator &evaluator,
                                  const CollectiveChoreo *expr,
                                  const Frame &frame)
    : evaluator(evaluator), site(frame.site),
      resultType(stripHolders(expr->type)) {
  auto getHolders = [&](const Type *type) {
    return evaluator.resolve(cast<LocatedType>(type)->holders, frame);
  };
  for (const Variable *operand : expr->operands)
    operands.push_back(frame.variables.lookup(operand));
  if (!operands.empty()) {
    senders = getHolders(expr->operands.front()->type);
    lastHolders = getHolders(expr->operands.back()->type);
  }
  receivers = getHolders(expr->type);
}

void Evaluator::Collective::send(LocationId from, LocationId to,
                                 const Value &value) {
  if (from != to && evaluator.options.observer)
    evaluator.record(
        {Event::Kind::Send, {from}, {to}, {}, evaluator.abbreviate(value)});
}

bool Evaluator::Collective::checkLength(const Value &array, LocationId holder) {
  if (array.getLength() == std::ssize(receivers))
    return true;
  evaluator.here = holder;
  evaluator.fail(site, "the array has length " +
                           llvm::Twine(array.getLength()) +
                           ", but the number of receivers is " +
                           llvm::Twine(receivers.size()));
  return false;
}

Value Evaluator::Collective::atEachReceiver(
    llvm::function_ref<Value(int64_t)> getAt) const {
  Values values;
  for (int64_t position : llvm::seq<int64_t>(receivers.size()))
    values.push_back(getAt(position));
  return Value::ofEach(receivers, std::move(values));
}

Value Evaluator::Collective::reduce(
    ArrayRef<LocationId> members, llvm::function_ref<Value(LocationId)> getOwn,
    llvm::function_ref<Value(Value, Value)> combine) {
  size_t middle = members.size() / 2;
  if (middle == 0)
    return getOwn(members.front());
  Value low = reduce(members.take_front(middle), getOwn, combine);
  Value high = reduce(members.drop_front(middle), getOwn, combine);
  if (evaluator.isUnwinding())
    return {};
  send(members[middle], members.front(), high);
  evaluator.here = members.front();
  return combine(std::move(low), std::move(high));
}

void Evaluator::Collective::broadcast(ArrayRef<LocationId> members,
                                      const Value &value) {
  size_t middle = members.size() / 2;
  if (middle == 0)
    return;
  send(members.front(), members[middle], value);
  broadcast(members.take_front(middle), value);
  broadcast(members.drop_front(middle), value);
}

void Evaluator::Collective::deal(ArrayRef<LocationId> members,
                                 const Value &array) {
  size_t middle = members.size() / 2;
  if (middle == 0)
    return;
  Value given = array.slice(middle, members.size());
  send(members.front(), members[middle], given);
  deal(members.take_front(middle), array.slice(0, middle));
  deal(members.drop_front(middle), given);
}

Value Evaluator::Collective::gather() {
  if (senders.empty() || receivers.empty())
    return Value::ofArray({});
  Value all = reduce(
      senders,
      [&](LocationId member) {
        return Value::ofArray({operands[0].getOwn(member)});
      },
      [](Value low, const Value &high) {
        low.append(high.getParts());
        return low;
      });
  send(senders.front(), receivers.front(), all);
  broadcast(receivers, all);
  return all;
}

Value Evaluator::Collective::scatter() {
  const Value &array = operands[0];
  if (senders.empty() || !checkLength(array, senders.front()) ||
      receivers.empty())
    return {};
  send(senders.front(), receivers.front(), array);
  deal(receivers, array);
  return atEachReceiver(
      [&](int64_t position) { return array.getPart(position); });
}

Value Evaluator::Collective::exchange() {
  Values rows;
  for (LocationId sender : senders)
    if (!checkLength(rows.emplace_back(operands[0].getOwn(sender)), sender))
      return {};
  for (size_t round : llvm::seq(senders.size() + receivers.size()))
    for (size_t from = 0; from <= round && from < senders.size(); ++from)
      if (size_t to = round - from; to < receivers.size())
        send(senders[from], receivers[to], rows[from].getPart(to));
  return atEachReceiver([&](int64_t position) {
    Values column;
    for (const Value &row : rows)
      column.push_back(row.getPart(position));
    return Value::ofArray(std::move(column));
  });
}

Value Evaluator::Collective::shift(bool isCyclic) {
  int64_t count = std::ssize(senders);
  int64_t distance = std::clamp(operands[1].getInt(), -count, count);
  auto wrap = [&](int64_t position) {
    return (position % count + count) % count;
  };
  if (isCyclic) {
    distance = wrap(operands[1].getInt());
    distance -= 2 * distance > count ? count : 0;
  }

  // Counted in the direction of travel, even blocks send first, then odd ones,
  // and then those whose values pass the end.
  int64_t stride = std::abs(distance);
  for (int round = 0; stride > 0 && round < (isCyclic ? 3 : 2); ++round)
    for (auto [position, member] : llvm::enumerate(senders)) {
      int64_t from = position;
      int64_t place = distance > 0 ? from : count - 1 - from;
      if (round == (place + stride < count ? place / stride % 2 : 2))
        send(member, senders[wrap(from + distance)],
             operands[0].getOwn(member));
    }

  auto makeOption = [&](StringRef name, Values payload) {
    return Value::ofVariant(
        cast<NominalType>(resultType)->decl->getVariant(name),
        std::move(payload));
  };
  return atEachReceiver([&](int64_t position) {
    int64_t from = position - distance;
    Value value = operands[0].getOwn(senders[wrap(from)]);
    if (isCyclic)
      return value;
    return from == wrap(from) ? makeOption("Some", {value})
                              : makeOption("None", {});
  });
}

Value Evaluator::Collective::allReduce() {
  Value total = reduce(
      senders, [&](LocationId member) { return operands[0].getOwn(member); },
      [&](Value low, Value high) {
        Call call;
        call.closure = operands[1];
        call.arguments = {std::move(low), std::move(high)};
        call.site = site;
        return evaluator.invoke(std::move(call));
      });
  broadcast(senders, total);
  return total;
}

Value Evaluator::Collective::setAt() {
  return atEachReceiver([&](int64_t position) {
    LocationId member = receivers[position];
    return llvm::is_contained(lastHolders, member) ? operands[1]
                                                   : operands[0].getOwn(member);
  });
}

Value Evaluator::Collective::run(CollectiveChoreo::Operation operation) {
  using Operation = CollectiveChoreo::Operation;
  switch (operation) {
  case Operation::Ranks:
    return atEachReceiver(Value::ofInt);
  case Operation::Gather:
    return gather();
  case Operation::Scatter:
    return scatter();
  case Operation::Exchange:
    return exchange();
  case Operation::Shift:
    return shift(/*isCyclic=*/false);
  case Operation::Rotate:
    return shift(/*isCyclic=*/true);
  case Operation::AllReduce:
    return allReduce();
  case Operation::SetAt:
    return setAt();
  }
  llvm_unreachable("not a collective operation");
}

Value Evaluator::evaluateCollective(const CollectiveChoreo *expr,
                                    const Frame &frame) {
  assert(!frame.present.empty() && "a call with an empty team is skipped");
  return Collective(*this, expr, frame).run(expr->operation);
}
