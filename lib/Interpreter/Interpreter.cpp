// The start and the end of an interpreted run, its errors and its events.

#include "Evaluator.h"

#include "lamfork/Runtime/SystemIO.h"
#include "llvm/Support/raw_ostream.h"

#include <pthread.h>

using namespace lamfork;
using namespace lamfork::interp;

static constexpr int RuntimeErrorStatus = 70;
/// What a shell reports for a program that SIGPIPE ended.
static constexpr int BrokenPipeStatus = 141;

/// The lowest address at which a call may start. The rest of the stack is for
/// nested expressions and for releasing deep values.
static uintptr_t findStackLimit() {
  pthread_attr_t attributes;
  void *lowest = nullptr;
  size_t size = 0;
  if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &lowest, &size);
    pthread_attr_destroy(&attributes);
  }
  return reinterpret_cast<uintptr_t>(lowest) + size / 8;
}

Evaluator::Evaluator(const sema::Program &program, const SourceManager &sources,
                     const Options &options)
    : program(program), sources(sources), options(options),

      stackLimit(findStackLimit()) {}

int Evaluator::run() {
  Call call;
  for (size_t count = program.locations.size(); count > 0; --count) {
    alive.insert(++lastLocation);
    call.team.push_back(lastLocation);
  }
  // Even with no location, a constant may call a choreography.
  if (alive.empty())
    alive.insert(++lastLocation);
  for (const sema::ConstDecl *constant : program.constants) {
    Frame frame;
    lastUses.analyze(constant->value);
    constants[constant] = evaluate(constant->value, frame);
    if (isUnwinding())
      return status;
  }
  assert(program.main && "a library cannot be run");
  Closure main;
  main.choreography = program.main;
  call.closure = Value::ofClosure(std::move(main));
  invoke(std::move(call));
  checkOutput(io::flushOutput(), {});
  return status;
}

Value Evaluator::halt(int exitStatus) {
  if (unwind != Unwind::Halt)
    status = exitStatus;
  unwind = Unwind::Halt;
  return {};
}

Value Evaluator::fail(SourceRange site, const llvm::Twine &message) {
  if (unwind == Unwind::Halt)
    return {};
  std::ignore = io::flushOutput();
  if (site.isValid()) {
    LineColumn place = sources.getLineColumn(site.begin);
    llvm::errs() << sources.getFile(site.begin).getPath() << ':' << place.line
                 << ':' << place.column << ": ";
  }
  llvm::errs() << "runtime error at " << getName(here) << ": " << message
               << '\n';
  return halt(RuntimeErrorStatus);
}

void Evaluator::checkOutput(std::error_code error, SourceRange site) {
  if (!error || status == RuntimeErrorStatus || status == BrokenPipeStatus)
    return;
  unwind = Unwind::None;
  if (error == std::errc::broken_pipe)
    halt(BrokenPipeStatus);
  else
    fail(site, "cannot write to standard output: " + error.message());
}

bool Evaluator::hasStackLeft(SourceRange site) {
  if (reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) > stackLimit)
    return true;
  fail(site, "the recursion is too deep for the interpreter's stack");
  return false;
}

StringRef Evaluator::getName(LocationId location) const {
  if (static_cast<size_t>(location - 1) < program.locations.size())
    return program.locations[location - 1]->name;
  return "thread";
}

void Evaluator::record(Event event) {
  if (options.observer && !isUnwinding() &&
      !options.observer->observe(std::move(event)))
    halt(0);
}

std::string Evaluator::abbreviate(const Value &value) {
  std::string text;
  if (options.observer && !isUnwinding())
    format(value, text, Event::TextLimit);
  return shorten(text, Event::TextLimit);
}

std::string interp::shorten(StringRef text, size_t limit) {
  if (text.size() <= limit)
    return text.str();
  size_t end = limit - 3;
  while (end > 0 && isContinuationByte(text[end]))
    --end;
  return (text.take_front(end) + "...").str();
}

int interp::interpret(const sema::Program &program,
                      const SourceManager &sources, const Options &options) {
  return Evaluator(program, sources, options).run();
}
