# flake8: noqa: F821 (lit provides `config`)
import os
import shlex
import sys

import lit.formats

config.name = "lamfork"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".lfk", ".mlir", ".ll", ".test"]
config.excludes = ["Inputs"]
config.test_source_root = os.path.dirname(__file__)
config.test_exec_root = os.path.join(config.lamfork_binary_dir, "test")

config.environment["PATH"] = os.pathsep.join(
    [os.path.join(config.lamfork_binary_dir, "bin"), config.llvm_tools_dir, os.environ["PATH"]]
)
config.environment["XDG_CACHE_HOME"] = os.path.join(config.test_exec_root, "cache")
config.substitutions.append(("%opt", "opt -S --load-pass-plugin=%build/lib/lamfork/LLVMPasses.so"))
config.substitutions.append(("%root", config.lamfork_source_dir))
config.substitutions.append(("%build", config.lamfork_binary_dir))

# Under their bare names these tools print no source locations, which would clutter every CHECK line. A test of
# locations passes --mlir-print-debuginfo, or runs %build/bin/TOOL as a user would.
for tool in ("lamfork-opt", "lamfork-translate"):
    config.substitutions.append((rf"(?<![/\w-]){tool}(?![\w.-])", f"{tool} --mlir-print-debuginfo=false"))

# The harness's own help says what these do. `%run-case` honours lit's `--param matrix=NAME,...`.
harness = f"{shlex.quote(sys.executable)} {shlex.quote(os.path.join(config.test_source_root, 'Harness'))}"
matrix = lit_config.params.get("matrix")
config.substitutions.append(("%run-case", f"{harness}/run_case.py" + (f" --matrix {matrix}" if matrix else "")))
config.substitutions.append(("%run-docs", f"{harness}/run_docs.py"))
update = " --update" if lit_config.params.get("update") else ""
config.substitutions.append(("%check-rendering", f"{harness}/check_sources.py{update}"))
config.substitutions.append(("%check-codes", f"{harness}/check_sources.py --codes"))
config.substitutions.append(("%check-coverage", f"{harness}/check_diagnostic_coverage.py"))
