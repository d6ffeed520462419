// Parses the command line, and writes the help that goes with it.

#include "Invocation.h"
#include "lamfork/Support/Installation.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Option/ArgList.h"
#include "llvm/Option/OptTable.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"

using namespace lamfork;
using namespace llvm::opt;
using llvm::createStringError;
using llvm::Error;
using llvm::Expected;

namespace {

enum CommandVisibility : unsigned {
  CheckCommand = 1 << 1,
  BuildCommand = 1 << 2,
  RunCommand = 1 << 3,
  InterpCommand = 1 << 4,
  TraceCommand = 1 << 5,
  ProjectCommand = 1 << 6,
  FormatCommand = 1 << 7,
};

enum OptionID {
  OPT_INVALID,
#define OPTION(...) LLVM_MAKE_OPT_ID(__VA_ARGS__),
#include "Options.inc"
#undef OPTION
};

#define OPTTABLE_STR_TABLE_CODE
#define OPTTABLE_PREFIXES_TABLE_CODE
#include "Options.inc"
#undef OPTTABLE_STR_TABLE_CODE
#undef OPTTABLE_PREFIXES_TABLE_CODE

constexpr OptTable::Info optionInfos[] = {
#define OPTION(...) LLVM_CONSTRUCT_OPT_INFO(__VA_ARGS__),
#include "Options.inc"
#undef OPTION
};

struct OptionTable : GenericOptTable {
  OptionTable()
      : GenericOptTable(OptionStrTable, OptionPrefixesTable, optionInfos) {}
};

struct CommandInfo {
  Command command;
  CommandVisibility visibility;
  StringRef name;
  StringRef operands;
  StringRef summary;

  bool links() const { return operands.contains("X.o"); }
  bool runs() const { return operands.contains("ARGS"); }
};

constexpr CommandInfo commands[] = {
    {Command::Check, CheckCommand, "check", "FILE",
     "Report every compile error"},
    {Command::Build, BuildCommand, "build", "FILE [options] [X.o...]",
     "Make a native program from a .lfk, .mlir or .ll file"},
    {Command::Run, RunCommand, "run", "FILE [options] [X.o...] [-- ARGS]",
     "Build for this CPU, and run"},
    {Command::Interp, InterpCommand, "interp", "FILE [-- ARGS]",
     "Evaluate the choreography directly, without projection"},
    {Command::Trace, TraceCommand, "trace", "FILE [options] [-- ARGS]",
     "List or draw the events of an interpreted run"},
    {Command::Project, ProjectCommand, "project", "FILE [options]",
     "Show each location's own program"},
    {Command::Format, FormatCommand, "fmt", "[--check] FILE...",
     "Rewrite source files in the one style"},
};

} // namespace

static std::string generalHelp() {
  std::string text = "OVERVIEW: A compiler for choreographies that fork\n\n"
                     "USAGE: lamfork COMMAND FILE [options]\n\nCOMMANDS:\n";
  for (const CommandInfo &info : commands)
    text += llvm::formatv("  {0,-10} {1}\n", info.name, info.summary);
  return text + "\nOPTIONS:\n"
                "  --help     Show this text; after a command, its options\n"
                "  --version  Show the version\n";
}

static std::string commandHelp(const CommandInfo &info) {
  std::string text;
  llvm::raw_string_ostream stream(text);
  OptionTable().printHelp(
      stream, ("lamfork " + info.name + " " + info.operands).str().c_str(),
      info.summary.str().c_str(), /*ShowHidden=*/false,
      /*ShowAllAliases=*/false, Visibility(info.visibility));
  return text;
}

static Error unknownCommand(StringRef name) {
  if (name.ends_with(".lfk"))
    return createStringError(
        "a command is missing; did you mean `lamfork run " + name + "`?");
  const char *kind = name.starts_with("-") ? "option" : "command";
  for (const CommandInfo &info : commands)
    if (name.edit_distance(info.name) <= 2 ||
        (name == "format" && info.command == Command::Format))
      return createStringError(llvm::formatv(
          "unknown {0} `{1}`; did you mean `{2}`?", kind, name, info.name));
  return createStringError(
      llvm::formatv("unknown {0} `{1}`; see `lamfork --help`", kind, name));
}

static Error unknownOption(StringRef option, const CommandInfo &info) {
  std::string nearest;
  std::string advice = ("see `lamfork " + info.name + " --help`").str();
  if (OptionTable().findNearest(option, nearest, Visibility(info.visibility)) <=
      2)
    advice = "did you mean `" + nearest + "`?";
  else if (info.runs())
    advice += ", or put the program's arguments after `--`";
  return createStringError("unknown option `" + option + "`; " + advice);
}

/// Returns the index among `choices` of the option's value, if it is there.
static Expected<std::optional<unsigned>>
choose(const ArgList &list, OptionID id, ArrayRef<StringRef> choices) {
  const Arg *argument = list.getLastArg(id);
  if (!argument)
    return std::nullopt;
  const StringRef *found = llvm::find(choices, argument->getValue());
  if (found != choices.end())
    return found - choices.begin();
  return createStringError(llvm::formatv("`{0}` takes {1} or {2}, not `{3}`",
                                         argument->getSpelling().rtrim('='),
                                         llvm::join(choices.drop_back(), ", "),
                                         choices.back(), argument->getValue()));
}

static Error readChoices(const ArgList &list, Invocation &invocation) {
  std::optional<unsigned> level, stage, sanitizer, format;
  if (Error error =
          choose(list, OPT_opt_level, {"0", "1", "2", "3"}).moveInto(level))
    return error;
  if (Error error = choose(list, OPT_emit, {"chor", "net", "llvm", "obj"})
                        .moveInto(stage))
    return error;
  if (Error error =
          choose(list, OPT_sanitize, {"address", "thread", "undefined"})
              .moveInto(sanitizer))
    return error;
  if (Error error =
          choose(list, OPT_format, {"text", "mermaid", "svg"}).moveInto(format))
    return error;
  invocation.backend.optLevel = level.value_or(invocation.backend.optLevel);
  if (stage)
    invocation.lastStage = static_cast<Stage>(*stage);
  invocation.backend.sanitizer = list.getLastArgValue(OPT_sanitize);
  if (format)
    invocation.trace.format = static_cast<trace::Format>(*format);
  return Error::success();
}

static Error readLibrary(const ArgList &list, Invocation &invocation) {
  std::optional<unsigned> kind;
  if (Error error =
          choose(list, OPT_library_kind, {"shared", "static"}).moveInto(kind))
    return error;
  LibraryKind &library = invocation.backend.library;
  if (kind)
    library = *kind == 0 ? LibraryKind::Shared : LibraryKind::Static;
  invocation.headerFile = list.getLastArgValue(OPT_header);
  invocation.pythonFile = list.getLastArgValue(OPT_python);
  if (list.hasArg(OPT_header) && !kind)
    return createStringError("`--header` needs `--library`");
  if (list.hasArg(OPT_python) && library != LibraryKind::Shared)
    return createStringError("`--python` needs `--library=shared`");
  if (list.hasArg(OPT_emit) && list.hasArg(OPT_header, OPT_python))
    return createStringError("`--emit` stops before the header and the module");
  if (kind && list.hasArg(OPT_mpi))
    return createStringError("a library cannot use `--mpi`");
  return Error::success();
}

static Error readValues(const ArgList &list, Invocation &invocation) {
  for (const Arg *argument : list)
    if (argument->getNumValues() == 1 && !*argument->getValue() &&
        !argument->getOption().matches(OPT_INPUT))
      return createStringError("`" + argument->getSpelling().rtrim('=') +
                               "` needs a value");
  invocation.output = list.getLastArgValue(OPT_output);
  invocation.dependencyFile = list.getLastArgValue(OPT_depfile);
  invocation.location = list.getLastArgValue(OPT_location);
  invocation.passPlugins = list.getAllArgValues(OPT_pass_plugin);
  invocation.dialectPlugins = list.getAllArgValues(OPT_dialect_plugin);
  invocation.chorPasses = list.getLastArgValue(OPT_chor_passes);
  invocation.netPasses = list.getLastArgValue(OPT_net_passes);
  invocation.importDirectories = list.getAllArgValues(OPT_import_directory);
  invocation.usesCache = !list.hasArg(OPT_no_cache);
  invocation.onlyChecksFormat = list.hasArg(OPT_check_format);
  invocation.remarks = list.hasArg(OPT_remarks);
  invocation.backend.debugInfo = list.hasArg(OPT_debug);
  invocation.backend.mpi = list.hasArg(OPT_mpi);
  invocation.backend.cpu = list.getLastArgValue(
      OPT_cpu, invocation.command == Command::Run ? "native" : "");
  invocation.backend.resourceDirectory = getResourceDirectory();
  if (const Arg *seed = list.getLastArg(OPT_seed))
    if (StringRef text = seed->getValue();
        text.getAsInteger(10, invocation.trace.seed.emplace()))
      return createStringError("`--seed` takes a whole number from 0, not `" +
                               text + "`");
  if (const Arg *events = list.getLastArg(OPT_events)) {
    StringRef text = events->getValue();
    size_t &most = invocation.trace.mostEvents;
    if (text == "all")
      most = SIZE_MAX;
    else if (text.getAsInteger(10, most) || most == 0)
      return createStringError(
          "`--events` takes a whole number from 1, or `all`, not `" + text +
          "`");
  }
  if (Error error = readLibrary(list, invocation))
    return error;
  return readChoices(list, invocation);
}

static bool isLinkerInput(StringRef path) {
  return llvm::is_contained({".o", ".a", ".so"},
                            llvm::sys::path::extension(path)) ||
         llvm::sys::path::filename(path).contains(".so.");
}

static Error readInputs(const ArgList &list, const CommandInfo &info,
                        Invocation &invocation) {
  for (const Arg *argument :
       list.filtered(OPT_INPUT, OPT_library, OPT_library_path)) {
    std::string value = argument->getValue();
    if (!argument->getOption().matches(OPT_INPUT))
      invocation.backend.linkerInputs.push_back(argument->getSpelling().str() +
                                                value);
    else if (info.links() && isLinkerInput(value))
      // Clang would read the contents of `@name` as more arguments.
      invocation.backend.linkerInputs.push_back(value[0] == '@' ? "./" + value
                                                                : value);
    else if (info.command == Command::Format)
      invocation.formatInputs.push_back(value);
    else if (invocation.input.empty())
      invocation.input = value;
    else
      return createStringError(
          "`" + value + "` is a second input; " +
          (info.runs() ? "put the program's arguments after `--`"
                       : "a program names its other files with `import`"));
  }
  if (invocation.input.empty() && invocation.formatInputs.empty())
    return createStringError("`lamfork " + info.name + "` needs a source file");
  return Error::success();
}

Expected<Invocation>
lamfork::parseCommandLine(ArrayRef<const char *> arguments) {
  Invocation invocation;
  if (arguments.empty())
    return createStringError("a command is missing; see `lamfork --help`");
  StringRef name = arguments.consume_front();
  if (name == "help" && arguments.size() == 1 &&
      !StringRef(arguments[0]).starts_with("-") && arguments[0] != name)
    return parseCommandLine({arguments[0], "--help"});
  if (name == "--help" || name == "-h" || name == "help") {
    invocation.helpText = generalHelp();
    return invocation;
  }
  if (name == "--version") {
    invocation.helpText = getVersionText();
    return invocation;
  }
  const CommandInfo *info = llvm::find_if(
      commands, [&](const CommandInfo &info) { return info.name == name; });
  if (info == std::end(commands))
    return unknownCommand(name);
  invocation.command = info->command;

  const char *const *dashes = llvm::find(arguments, StringRef("--"));
  invocation.compilerArguments.assign(arguments.begin(), dashes);
  if (dashes != arguments.end()) {
    if (!info->runs())
      return createStringError("`lamfork " + name +
                               "` runs no program, so it takes no `--`");
    invocation.programArguments.assign(dashes + 1, arguments.end());
  }

  OptionTable table;
  unsigned missingIndex = 0;
  unsigned missingCount = 0;
  InputArgList list =
      table.ParseArgs({arguments.begin(), dashes}, missingIndex, missingCount,
                      Visibility(info->visibility));
  if (list.hasArg(OPT_help)) {
    invocation.helpText = commandHelp(*info);
    return invocation;
  }
  if (missingCount != 0)
    return createStringError("`" + StringRef(arguments[missingIndex]) +
                             "` needs a value");
  if (const Arg *unknown = list.getLastArg(OPT_UNKNOWN))
    return unknownOption(unknown->getValue(), *info);
  if (Error error = readValues(list, invocation))
    return error;
  if (Error error = readInputs(list, *info, invocation))
    return error;
  return invocation;
}
