// Runs the interpreter, and lists its events or collects them for a diagram.

#include "lamfork/Trace/Trace.h"

#include "Diagram.h"
#include "Reorder.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/FormatVariadic.h"

using namespace lamfork;
using namespace lamfork::trace;

static StringRef getVerb(Event::Kind kind) {
  switch (kind) {
  case Event::Kind::Compute:
    return "compute";
  case Event::Kind::Print:
    return "print";
  case Event::Kind::Send:
    return "send";
  case Event::Kind::Select:
    return "select";
  case Event::Kind::Fork:
    return "fork";
  case Event::Kind::End:
    return "end";
  case Event::Kind::Control:
    break;
  }
  llvm_unreachable("control steps only order the others");
}

std::string trace::getLabel(const Event &event) {
  constexpr size_t limit = 56;
  if (event.kind == Event::Kind::Fork)
    return "fork";
  std::string text = describe(event);
  if (event.kind == Event::Kind::Select || event.kind == Event::Kind::Print)
    text = (getVerb(event.kind) + " " + text).str();
  if (event.kind != Event::Kind::Compute || text.size() <= limit)
    return interp::shorten(text, limit);

  // The expression and its value share the room.
  Event shorter = event;
  shorter.value = interp::shorten(event.value, limit / 2);
  shorter.text = interp::shorten(event.text, limit - shorter.value.size());
  return describe(shorter);
}

namespace {

class Lister : public interp::Observer {
public:
  Lister(const sema::Program &program, llvm::raw_ostream &output)
      : names(program), output(output) {}

  bool observe(Event event) override {
    if (event.kind == Event::Kind::Control)
      return true;
    names.notice(event);
    output << llvm::left_justify(getVerb(event.kind), 8)
           << names.join(event.actors);
    if (!event.peers.empty())
      output << " -> " << names.join(event.peers);
    if (event.kind == Event::Kind::End)
      names.forget(event.actors.front());
    else if (event.kind != Event::Kind::Fork)
      output << ": " << describe(event);
    output << '\n';
    return true;
  }

private:
  Names names;
  llvm::raw_ostream &output;
};

/// Keeps as many events as a reader can take in, and counts the rest.
class Collector : public interp::Observer {
public:
  Collector(const sema::Program &program, size_t mostShown)
      : diagram{Names(program), {}, {}}, mostShown(mostShown) {}

  bool observe(Event event) override {
    if (event.kind == Event::Kind::Control)
      return true;
    if (diagram.events.size() == mostShown)
      return ++omitted < MostCounted;
    diagram.names.notice(event);
    diagram.events.push_back(std::move(event));
    return true;
  }

  const Diagram &finish() {
    if (omitted > 0)
      diagram.footnote = llvm::formatv(
          "cut after {0} events, {1} {2} more; see --events", mostShown,
          omitted == MostCounted ? "and stopped after" : "leaving out",
          omitted);
    return diagram;
  }

private:
  /// An endless run is stopped here.
  static constexpr size_t MostCounted = 1'000'000;

  Diagram diagram;
  size_t mostShown;
  size_t omitted = 0;
};

} // namespace

int trace::writeTrace(const sema::Program &program,
                      const SourceManager &sources, interp::Options run,
                      const Options &options, llvm::raw_ostream &output) {
  Lister lister(program, output);
  Collector collector(program, options.mostEvents);
  interp::Observer *writer = &collector;
  if (options.format == Format::Text)
    writer = &lister;
  Reorderer reorderer(options.seed.value_or(0), *writer);
  run.observer = options.seed ? &reorderer : writer;

  int status = interp::interpret(program, sources, run);
  reorderer.flush();
  if (options.format == Format::Mermaid)
    writeMermaid(collector.finish(), output);
  if (options.format == Format::Svg)
    writeSvg(collector.finish(), output);
  return status;
}
