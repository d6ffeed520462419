// Prints the structure of projected code as statements.

#include "lamfork/Listing/Listing.h"
#include "Spelling.h"
#include "lamfork/Dialect/Chor/IR/ChorTypes.h"
#include "lamfork/Dialect/Chor/IR/SourceNotes.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/TypeSwitch.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::listing;

/// `total as l`
static std::string getTitle(func::FuncOp function) {
  auto roles =
      llvm::map_to_vector(function->getAttrOfType<ArrayAttr>(net::rolesAttrName)
                              .getAsRange<StringAttr>(),
                          chor::getSourceName);
  StringAttr name = cast<NameLoc>(function.getLoc()).getName();
  std::string who = roles.size() == 1 ? roles.front().str()
                    : roles.empty()   ? "an outsider"
                                      : "{" + llvm::join(roles, ", ") + "}";
  return chor::getSourceName(name).str() + "[as " + who + "]";
}

static std::string indent(StringRef text) {
  std::string indented;
  for (StringRef line : llvm::split(text.rtrim('\n'), '\n'))
    indented += (line.empty() ? "" : "  ") + line.str() + "\n";
  return indented;
}

static std::string inBraces(StringRef statements) {
  return statements.empty() ? "{}" : "{\n" + indent(statements) + "}";
}

/// A value that starts or continues a loop's variable of the same name declares
/// or assigns that variable.
static StringRef getDeclarator(Value value) {
  for (OpOperand &use : value.getUses()) {
    Operation *user = use.getOwner();
    auto loop = dyn_cast<scf::WhileOp>(
        isa<scf::YieldOp>(user) ? user->getParentOp() : user);
    if (loop &&
        findName(loop.getBeforeArguments()[use.getOperandNumber()]) ==
            findName(value) &&
        !findName(value).empty())
      return loop == user ? "var " : "";
  }
  return "let ";
}

namespace {

class Printer {
public:
  Printer(ModuleOp module, const SourceManager &sources)
      : symbols(module), sources(sources) {}

  /// The function, and then every function that it calls.
  void printReachable(raw_ostream &os, func::FuncOp start);

  SymbolTable symbols;

private:
  /// The statements of one block. The last few results may still be written
  /// into the op that uses them, which needs no name for them.
  struct Statements {
    std::string text;
    SmallVector<std::pair<Value, std::string>> pending;
  };

  std::string nameOf(Value value);
  std::string namesOf(ValueRange values);
  void flush();
  void addLine(const Twine &line);
  /// Takes the values' text, as the operands of what is printed next.
  SmallVector<std::string> take(ValueRange values);

  void printOps(Block &block);
  /// The block in braces, with what it yields as its last line.
  std::string printBlock(Block &block);
  void printOp(Operation *op);
  void define(Operation *op, const std::string &expression, bool isStep);
  void printCompute(net::ComputeOp compute);
  void printLoop(scf::WhileOp loop);
  std::string spellMatch(scf::IndexSwitchOp branch);
  std::string spellAllow(net::AllowOp allow);

  const SourceManager &sources;
  SetVector<func::FuncOp> functions;
  DenseMap<Value, std::string> names;
  unsigned temporaryCount = 0;
  Statements *current = nullptr;
  /// The last pattern that was shown; those inside it bind nothing new.
  SourceRange shownPattern;
};

} // namespace

std::string Printer::nameOf(Value value) {
  std::string &name = names[value];
  if (name.empty())
    name = findName(value);
  if (name.empty())
    name = value.use_empty() ? "_" : "t" + std::to_string(++temporaryCount);
  return name;
}

std::string Printer::namesOf(ValueRange values) {
  SmallVector<std::string> each;
  for (Value value : values)
    each.push_back(nameOf(value));
  return llvm::join(each, ", ");
}

void Printer::flush() {
  for (auto &[value, text] : std::exchange(current->pending, {}))
    current->text += "let " + nameOf(value) + " = " + text + ";\n";
}

void Printer::addLine(const Twine &line) {
  flush();
  current->text += (line + "\n").str();
}

SmallVector<std::string> Printer::take(ValueRange values) {
  SmallVector<std::string> texts(values.size());
  for (size_t index : llvm::reverse(llvm::seq(values.size()))) {
    if (!current->pending.empty() &&
        current->pending.back().first == values[index])
      texts[index] = current->pending.pop_back_val().second;
    else if (llvm::is_contained(llvm::make_first_range(current->pending),
                                values[index]))
      flush();
    if (texts[index].empty())
      texts[index] = nameOf(values[index]);
  }
  return texts;
}

void Printer::define(Operation *op, const std::string &expression,
                     bool isStep) {
  if (op->use_empty())
    return addLine(expression +
                   (StringRef(expression).ends_with("\n}") ? "" : ";"));
  if (op->getNumResults() > 1)
    return addLine("let (" + namesOf(op->getResults()) + ") = " + expression +
                   ";");
  Value result = op->getResult(0);
  if (findName(result).empty() && !isStep && op->getNumOperands() == 0)
    names[result] = expression;
  else if (findName(result).empty() && result.hasOneUse() &&
           (*result.user_begin())->getBlock() == op->getBlock() &&
           (!StringRef(expression).contains('\n') ||
            *result.user_begin() == op->getBlock()->getTerminator()))
    current->pending.emplace_back(result, expression);
  else
    addLine(getDeclarator(result) + nameOf(result) + " = " + expression + ";");
}

void Printer::printCompute(net::ComputeOp compute) {
  ArrayRef<Location> pattern =
      findNote(chor::SourceNote::Pattern, compute.getLoc());
  if (!pattern.empty()) {
    SourceRange range = findRange(sources, pattern.front());
    if (range.begin < shownPattern.begin || shownPattern.end < range.end) {
      shownPattern = range;
      addLine("let " + sources.getText(range) + " = " +
              take(compute.getInputs()).front() + ";");
    }
    return;
  }
  SmallVector<std::string> inputs = take(compute.getInputs());
  if (!findNote(chor::SourceNote::Arms, compute.getLoc()).empty())
    return define(compute, inputs.front(), /*isStep=*/false);
  if (compute.getDerived())
    return define(compute, spellCompute(sources, compute, inputs), false);

  for (auto [input, argument] :
       llvm::zip_equal(inputs, compute.getRegion().getArguments()))
    if (StringRef name = findName(argument); name != input)
      addLine("let " + name + " = " + input + ";");
  // The note of an assignment to a part has its place and its value.
  ArrayRef<Location> text = findNote(chor::SourceNote::Text, compute.getLoc());
  if (text.size() < 3)
    return define(compute, spellCompute(sources, compute, inputs),
                  /*isStep=*/true);
  auto variable = dyn_cast<NameLoc>(text[2]);
  addLine(sources.getText(findRange(sources, text[1])) + " = " +
          (variable ? variable.getName().getValue()
                    : sources.getText(findRange(sources, text[2]))) +
          ";");
}

void Printer::printLoop(scf::WhileOp loop) {
  SmallVector<std::string> inits = take(loop.getInits());
  for (auto [index, init] : llvm::enumerate(inits)) {
    std::string name = findName(loop.getBeforeArguments()[index]).str();
    if (name.empty())
      name = nameOf(loop.getAfterArguments()[index]);
    names[loop.getBeforeArguments()[index]] = name;
    names[loop.getAfterArguments()[index]] = name;
    names[loop.getResult(index)] = name;
    if (name != init)
      addLine("var " + name + " = " + init + ";");
  }
  // Gives the statements of a region, and the text of what else it yields.
  auto printRound = [&](Block &block) {
    Statements round;
    llvm::SaveAndRestore inside(current, &round);
    printOps(block);
    SmallVector<std::string> yielded =
        take(block.getTerminator()->getOperands());
    for (auto [result, next] : llvm::zip_equal(
             loop.getResults(), ArrayRef(yielded).take_back(inits.size())))
      if (nameOf(result) != next)
        addLine(nameOf(result) + " = " + next + ";");
    flush();
    return std::pair(round.text, yielded.empty() ? "" : yielded.front());
  };
  auto [before, condition] = printRound(*loop.getBeforeBody());
  bool isOneLine = before.empty() && !StringRef(condition).contains('\n');
  addLine("while " + (isOneLine ? condition : inBraces(before + condition)) +
          " " + inBraces(printRound(*loop.getAfterBody()).first));
}

std::string Printer::spellMatch(scf::IndexSwitchOp branch) {
  std::string text = "match " + take(branch.getArg()).front();
  Value number = branch.getArg().getDefiningOp()->getOperand(0);
  std::string arms;
  for (auto [index, pattern] :
       llvm::enumerate(findNote(chor::SourceNote::Arms, number.getLoc()))) {
    llvm::SaveAndRestore shown(shownPattern, findRange(sources, pattern));
    arms += sources.getText(shownPattern).str() + " => ";
    arms += printBlock(index < branch.getNumCases() ? branch.getCaseBlock(index)
                                                    : branch.getDefaultBlock());
    arms += "\n";
  }
  return text + " " + inBraces(arms);
}

/// A label that a `notify` made is the position of its branch.
static std::string spellLabel(StringRef label) {
  unsigned position = 0;
  if (label.consume_front("#") && !label.getAsInteger(10, position))
    return "branch " + std::to_string(position + 1);
  return label.str();
}

std::string Printer::spellAllow(net::AllowOp allow) {
  std::string text = "await " + take(allow.getSender()).front();
  std::string arms;
  for (auto [label, arm] : llvm::zip_equal(
           allow.getLabels().getAsValueRange<StringAttr>(), allow.getArms()))
    arms += spellLabel(label) + " => " + printBlock(arm.front()) + "\n";
  return text + " " + inBraces(arms);
}

void Printer::printOp(Operation *op) {
  auto step = [&](const std::string &text) { define(op, text, true); };
  auto list = [](ArrayRef<std::string> texts) {
    return llvm::join(texts, ", ");
  };
  TypeSwitch<Operation *>(op)
      .Case([&](net::ComputeOp compute) { printCompute(compute); })
      .Case([&](scf::WhileOp loop) { printLoop(loop); })
      .Case([&](net::SelfOp self) {
        StringRef name = findName(self);
        names[self] = name.empty() ? "self" : name;
      })
      .Case([&](net::AmIOp test) {
        names[test] = spellValue(op, take(test.getWho()));
      })
      .Case([&](net::SendOp) {
        SmallVector<std::string> operands = take(op->getOperands());
        step("send " + operands[0] + " to " +
             list(ArrayRef(operands).slice(1)));
      })
      .Case([&](net::RecvOp recv) {
        step("receive from " + take(recv.getSender()).front());
      })
      .Case([&](net::ChooseOp choose) {
        step("tell " + list(take(op->getOperands())) + ": " +
             spellLabel(choose.getLabel()));
      })
      .Case([&](net::AllowOp allow) { step(spellAllow(allow)); })
      .Case([&](net::ForkOp fork) {
        step("fork " + printBlock(*fork.getBody()));
      })
      .Case([&](net::ForkGroupOp fork) {
        std::string text = "fork(" + take(fork.getCount()).front() + ") ";
        step(text + printBlock(*fork.getBody()));
      })
      .Case([&](scf::IndexSwitchOp branch) { step(spellMatch(branch)); })
      .Case([&](scf::IfOp branch) {
        std::string text = "if " + take(branch.getCondition()).front();
        text += " " + printBlock(*branch.thenBlock());
        std::string otherwise = printBlock(*branch.elseBlock());
        step(otherwise == "{}" ? text : text + " else " + otherwise);
      })
      .Case([&](lam::CallOp call) {
        auto callee = symbols.lookup<func::FuncOp>(call.getCallee());
        functions.insert(callee);
        step(getTitle(callee) + "(" + list(take(call.getArgs())) + ")");
      })
      .Case([&](lam::ApplyOp) {
        SmallVector<std::string> operands = take(op->getOperands());
        step(operands[0] + "(" + list(ArrayRef(operands).slice(1)) + ")");
      })
      .Case([&](lam::LambdaOp lambda) {
        std::string text = "choreo(" + namesOf(lambda.getParams()) + ") ";
        step(text + printBlock(lambda.getBody().front()));
      })
      .Default([&](Operation *) {
        define(op, spellValue(op, take(op->getOperands())),
               !isMemoryEffectFree(op));
      });
}

void Printer::printOps(Block &block) {
  for (Operation &op : block.without_terminator())
    printOp(&op);
}

std::string Printer::printBlock(Block &block) {
  // What is pending runs before the block does.
  if (current)
    flush();
  Statements statements;
  llvm::SaveAndRestore inside(current, &statements);
  llvm::SaveAndRestore shown(shownPattern);
  printOps(block);
  SmallVector<std::string> results = take(block.getTerminator()->getOperands());
  if (results.size() > 1)
    addLine("(" + llvm::join(results, ", ") + ")");
  else if (!results.empty() && results[0] != "()" && results[0] != "_")
    addLine(results[0]);
  flush();
  return inBraces(statements.text);
}

void Printer::printReachable(raw_ostream &os, func::FuncOp start) {
  functions.insert(start);
  for (size_t index = 0; index < functions.size(); ++index) {
    func::FuncOp function = functions[index];
    temporaryCount = 0;
    std::string text =
        getTitle(function) + "(" + namesOf(function.getArguments()) + ") ";
    os << (index ? "\n" : "") << indent(text + printBlock(function.front()));
  }
}

void lamfork::printListing(raw_ostream &os, ModuleOp module,
                           const SourceManager &sources, unsigned location) {
  Printer printer(module, sources);
  auto entry = printer.symbols.lookup<func::FuncOp>(net::entryName);
  scf::IndexSwitchOp dispatch = *entry.getOps<scf::IndexSwitchOp>().begin();
  auto call = cast<lam::CallOp>(dispatch.getCaseBlock(location).front());
  printer.printReachable(
      os, printer.symbols.lookup<func::FuncOp>(call.getCallee()));
}
