// The commands that show what a source program means: interp, trace and
// project.

#include "Commands.h"
#include "Compilation.h"
#include "Files.h"
#include "lamfork/Driver/ProjectionCheck.h"
#include "lamfork/Interpreter/Interpreter.h"
#include "lamfork/Listing/Listing.h"
#include "lamfork/Trace/Trace.h"

#include "llvm/ADT/StringExtras.h"

using namespace lamfork;
using llvm::createStringError;
using llvm::Error;
using llvm::Expected;

/// Accepts just the programs that `lamfork check` does.
static Error loadChecked(SourceProgram &source, const Invocation &invocation) {
  Expected<Input> input = readInput(invocation.input);
  if (!input)
    return input.takeError();
  if (Error error = input->requireSource())
    return error;
  if (Error error = source.load(*input, invocation.importDirectories))
    return error;
  checkProjection(*source.program, source.sources, source.diagnostics);
  return source.diagnostics.empty() ? Error::success() : source.reportErrors();
}

Expected<int> lamfork::runInterp(const Invocation &invocation) {
  SourceProgram source;
  if (Error error = loadChecked(source, invocation))
    return error;
  return interp::interpret(*source.program, source.sources,
                           {.arguments = invocation.programArguments});
}

Expected<int> lamfork::runTrace(const Invocation &invocation) {
  SourceProgram source;
  if (Error error = loadChecked(source, invocation))
    return error;
  std::string output = invocation.output.empty() ? "-" : invocation.output;
  if (Error error = checkNotAnInput(output, source.getPaths()))
    return error;
  int status = 0;
  if (Error error = writeFile(output, [&](llvm::raw_ostream &stream) {
        status = trace::writeTrace(
            *source.program, source.sources,
            {.arguments = invocation.programArguments, .prints = output != "-"},
            invocation.trace, stream);
      }))
    return error;
  return status;
}

Error lamfork::runProject(const Invocation &invocation) {
  // The listing shows the messages as they are written.
  Invocation unoptimized = invocation;
  unoptimized.backend.optLevel = 0;
  Compilation compilation(unoptimized);
  if (Error error = compilation.read())
    return error;
  if (Error error = compilation.getInput().requireSource())
    return error;
  if (Error error = compilation.load())
    return error;
  const SourceProgram &source = compilation.getSource();
  SmallVector<StringRef> names;
  for (const auto *location : source.program->locations)
    names.push_back(location->name);
  StringRef wanted = invocation.location;
  if (!wanted.empty() && !llvm::is_contained(names, wanted))
    return createStringError("there is no location `" + wanted +
                             "`; the program declares " +
                             llvm::join(names, ", "));
  if (Error error = compilation.project({.fuse = false}))
    return error;
  return writeFile("-", [&](llvm::raw_ostream &stream) {
    llvm::ListSeparator separator("\n");
    for (auto [index, name] : llvm::enumerate(names))
      if (wanted.empty() || wanted == name) {
        stream << separator << "location " << name << "\n";
        printListing(stream, compilation.getModule(), source.sources, index);
      }
  });
}
