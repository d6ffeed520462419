// The options of the `lamfork` command. A visibility says which commands take
// an option.

include "llvm/Option/OptParser.td"

def CheckCommand : OptionVisibility;
def BuildCommand : OptionVisibility;
def RunCommand : OptionVisibility;
def InterpCommand : OptionVisibility;
def TraceCommand : OptionVisibility;
def ProjectCommand : OptionVisibility;
def FormatCommand : OptionVisibility;

/// Takes both `--name=VALUE` and `--name VALUE`.
multiclass Valued<string name, string metaVar, string help> {
  def NAME : Joined<["--"], name # "=">, MetaVarName<metaVar>, HelpText<help>;
  def : Separate<["--"], name>, Alias<!cast<Option>(NAME)>;
}

let Visibility = [CheckCommand, BuildCommand, RunCommand, InterpCommand,
                  TraceCommand, ProjectCommand, FormatCommand] in {
  def help : Flag<["--"], "help">, HelpText<"Show this text">;
  def : Flag<["-"], "h">, Alias<help>;
  def import_directory : JoinedOrSeparate<["-"], "I">, MetaVarName<"DIR">,
      HelpText<"Look for imports in DIR too">;
}

let Visibility = [BuildCommand, TraceCommand] in
def output : JoinedOrSeparate<["-"], "o">, MetaVarName<"OUT">,
    HelpText<"Write to OUT; `-` is standard output">;

let Visibility = [BuildCommand, RunCommand] in {
  def opt_level : Joined<["-"], "O">, MetaVarName<"N">,
      HelpText<"Optimise at level 0, 1, 2 or 3 (the default)">;
  def debug : Flag<["-"], "g">, HelpText<"Add debug information">;
  def library : JoinedOrSeparate<["-"], "l">, MetaVarName<"LIB">,
      HelpText<"Link the C library LIB">;
  def library_path : JoinedOrSeparate<["-"], "L">, MetaVarName<"DIR">,
      HelpText<"Look for libraries in DIR too">;
  def mpi : Flag<["--"], "mpi">,
      HelpText<"Make a program that spreads over the ranks of mpirun">;
  def remarks : Flag<["--"], "remarks">,
      HelpText<"Say why a fork is not fused, and what was optimised">;
  defm cpu : Valued<"cpu", "NAME", "Use all that this CPU can do, such as `native`">;
  defm sanitize : Valued<"sanitize", "NAME",
                         "Use the `address`, `thread` or `undefined` sanitizer">;
}

let Visibility = [CheckCommand, BuildCommand, RunCommand] in {
  defm pass_plugin : Valued<"load-pass-plugin", "X.so", "Load a plugin's passes">;
  defm dialect_plugin : Valued<"load-dialect-plugin", "X.so",
                               "Load a plugin's dialects">;
  defm chor_passes : Valued<"chor-passes", "PIPELINE",
                            "Run these passes before projection">;
  defm net_passes : Valued<"net-passes", "PIPELINE",
                           "Run these passes after projection">;
}

let Visibility = [BuildCommand] in {
  defm emit : Valued<"emit", "STAGE",
                     "Stop at `chor`, `net`, `llvm` or `obj`">;
  defm depfile : Valued<"depfile", "FILE",
                        "Write a Make rule that lists the source files">;
  defm library_kind : Valued<"library", "KIND",
                             "Make a `shared` or `static` library of the exports">;
  defm header : Valued<"header", "FILE", "Write the library's C header">;
  defm python : Valued<"python", "FILE",
                       "Write a Python module for the shared library">;
}

let Visibility = [RunCommand] in
def no_cache : Flag<["--"], "no-cache">,
    HelpText<"Build afresh, and keep no binary">;

let Visibility = [FormatCommand] in
def check_format : Flag<["--"], "check">,
    HelpText<"Change nothing; name the files that would change">;

let Visibility = [TraceCommand] in {
  defm seed : Valued<"seed", "N", "Pick another of the legal orders of events">;
  defm events : Valued<"events", "N", "Cut a diagram after N events, not 120; `all` draws every one">;
  defm format : Valued<"format", "NAME",
                       "Write `text` (the default), `mermaid` or `svg`">;
}

let Visibility = [ProjectCommand] in
defm location : Valued<"location", "NAME", "Show only this declared location">;
