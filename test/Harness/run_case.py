"""Compiles and runs one .lfk program, and compares what it does with the expectations in its comments.

    // out: TEXT        one line of standard output       // status: N     the exit status, if not 0
    // error: CODE      a compile error on this line      // args: A B     the program's arguments
    // runtime-error    a run-time error on this line     // stdin: TEXT   one line of standard input
    // native-only      too heavy for the interpreter     // stack: N      runs with a stack of N bytes at most

A program that runs to its end must also leak nothing. The tools are taken from the PATH.
"""

import argparse
import os
import re
import shlex
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

SECONDS_PER_COMMAND = 300

# Only shared memory and the loopback interface are used.
MPIRUN = "mpirun --allow-run-as-root --oversubscribe --mca pml ob1 --mca oob_tcp_if_include lo"
RANKS = f"{MPIRUN} --mca btl self,vader -n"
TCP = "--mca btl self,tcp --mca btl_tcp_if_include lo"


@dataclass(frozen=True)
class Build:
    """A program is built once, and run once for each prefix: settings of the environment, or a launcher."""

    options: str
    prefixes: tuple[str, ...]


WORKERS = tuple(f"LAMFORK_WORKERS={n} LAMFORK_FUSE={fuse}" for n in (1, 2, 8) for fuse in (1, 0))
FUSED_AND_NOT = ("LAMFORK_FUSE=1", "LAMFORK_FUSE=0")
MATRICES = {
    "quick": [
        Build("", ("LAMFORK_WORKERS=1", "LAMFORK_WORKERS=8", "LAMFORK_WORKERS=2 LAMFORK_FUSE=0", "LAMFORK_CHAOS=1")),
        Build("-O0", ("LAMFORK_WORKERS=2",)),
    ],
    "workers": [Build("--cpu=native", WORKERS), Build("-O0", WORKERS), Build("-O1 -g", ("",)), Build("-O2", ("",))],
    "chaos": [Build("", tuple(f"LAMFORK_CHAOS={seed}" for seed in range(1, 6)))],
    "address": [Build("--sanitize=address", FUSED_AND_NOT)],
    "thread": [Build("--sanitize=thread", FUSED_AND_NOT)],
    "undefined": [Build("--sanitize=undefined", FUSED_AND_NOT)],
    "mpi": [Build("--mpi", (f"{RANKS} 2", f"{RANKS} 3", f"LAMFORK_MOVE_ALL=1 {RANKS} 2"))],
    "tcp": [Build("--mpi", (f"{MPIRUN} {TCP} -n 2",))],
}


@dataclass
class Case:
    path: Path
    out: list[str] = field(default_factory=list)
    stdin: str = ""
    args: list[str] = field(default_factory=list)
    status: int = 0
    error: tuple[int, str] | None = None
    runtime_error_line: int | None = None
    native_only: bool = False
    calls_exit: bool = False
    stack: str | None = None


class Failure(Exception):
    def __init__(self, problem: str, result: subprocess.CompletedProcess[str]) -> None:
        super().__init__(f"{shlex.join(result.args)}\n{problem}\nstandard error:\n{result.stderr[-4000:]}")


def read_case(path: Path) -> Case:
    case = Case(path.resolve())
    for number, line in enumerate(path.read_text(encoding="utf-8-sig").split("\n"), 1):
        if found := re.match(r"// out:(?: (.*))?$", line):
            case.out.append(found[1] or "")
        elif found := re.match(r"// stdin:(?: (.*))?$", line):
            case.stdin += (found[1] or "") + "\n"
        elif found := re.match(r"// args: (.*)$", line):
            case.args = shlex.split(found[1])
        elif found := re.match(r"// status: (\d+)$", line):
            case.status = int(found[1])
        elif found := re.match(r"// stack: (\d+)$", line):
            case.stack = found[1]
        elif found := re.search(r"// error: ([a-z-]+)$", line):
            case.error = (number, found[1])
        elif line.endswith("// runtime-error"):
            case.runtime_error_line, case.status = number, 70
        elif line == "// native-only":
            case.native_only = True
        case.calls_exit |= bool(re.search(r"\bexit\(", line))
    return case


def execute(command: list[str], folder: str, stdin: str = "") -> subprocess.CompletedProcess[str]:
    pipe = subprocess.PIPE
    with subprocess.Popen(
        command, cwd=folder, stdin=pipe, stdout=pipe, stderr=pipe, encoding="utf-8", errors="replace", process_group=0
    ) as process:
        try:
            out, err = process.communicate(stdin, timeout=SECONDS_PER_COMMAND)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            raise
    return subprocess.CompletedProcess(command, process.returncode, out, err)


def expect_compile_error(case: Case, line: int, code: str, folder: str) -> None:
    result = execute(["lamfork", "check", str(case.path)], folder)
    first = next((text for text in result.stderr.splitlines() if ": error: " in text), "")
    wanted = rf"{re.escape(case.path.name)}:{line}:\d+: error: .* \[{code}\]$"
    if result.returncode != 1 or not re.search(wanted, first):
        raise Failure(f"wanted [{code}] on line {line} and status 1, got status {result.returncode}", result)


def expect_behaviour(case: Case, command: list[str], folder: str) -> subprocess.CompletedProcess[str]:
    result = execute([*command, *case.args], folder, case.stdin)
    if result.returncode != case.status:
        raise Failure(f"wanted status {case.status}, got {result.returncode}", result)
    lines, wanted = result.stdout.split("\n"), [*case.out, ""]
    # Lines of different ranks may come in any order.
    if (sorted(lines) != sorted(wanted)) if "mpirun" in command else (lines != wanted):
        raise Failure(f"wanted {case.out}, got {result.stdout.splitlines()[:100]}", result)
    place = rf"{re.escape(case.path.name)}:{case.runtime_error_line or '[0-9]+'}:\d+: runtime error at "
    if case.status == 70 and not re.search(place, result.stderr):
        raise Failure("the run-time error does not name its place", result)
    return result


def run_natively(case: Case, build: Build, folder: str) -> None:
    built = execute(["lamfork", "build", str(case.path), "-o", "program", *build.options.split()], folder)
    if built.returncode != 0 or (built.stderr and not re.match(r".*: warning: .* \[unused-result\]\n", built.stderr)):
        raise Failure("does not build quietly", built)
    settings = ["LAMFORK_STATS=1", *([f"LAMFORK_MAX_STACK={case.stack}"] if case.stack else [])]
    for prefix in build.prefixes:
        result = expect_behaviour(case, ["env", *settings, *prefix.split(), "./program"], folder)
        leaks = set(re.findall(r"^leaked: (\d+)$", result.stderr, re.MULTILINE))
        if case.status == 0 and not case.calls_exit and leaks != {"0"}:
            raise Failure(f"wanted leaked: 0 when built with `{build.options}`", result)


def judge(case: Case, matrices: list[str], folder: str) -> None:
    if case.error:
        expect_compile_error(case, *case.error, folder)
        return
    for matrix in matrices:
        if matrix != "interp":
            for build in MATRICES[matrix]:
                run_natively(case, build, folder)
        elif not case.native_only:
            expect_behaviour(case, ["lamfork", "interp", str(case.path), "--"], folder)


def main() -> int:
    names = [*MATRICES, "interp"]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("case", type=Path)
    parser.add_argument("--matrix", default="quick,interp", help=f"how to run it: any of {','.join(names)}")
    options = parser.parse_args()
    matrices = options.matrix.split(",")
    if unknown := set(matrices) - set(names):
        parser.error(f"no such matrix: {', '.join(sorted(unknown))}")
    case = read_case(options.case)
    if not (case.out or case.status or case.error):
        parser.error(f"{case.path} expects nothing")
    try:
        with tempfile.TemporaryDirectory() as folder:
            judge(case, matrices, folder)
    except (Failure, subprocess.TimeoutExpired) as failure:
        print(failure, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
