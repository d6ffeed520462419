"""Decides whether the compiler keeps its promises on one source file."""

import os
import re
import subprocess
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from messages import Action, first_difference, read_log, read_trace
from order import Order
from program import LIBRARY, Program, source

BUILD_SECONDS = 300
RUN_SECONDS = 20
# A mutant that the interpreter has not finished by then is taken to be endless.
MUTANT_SECONDS = 3
# Each costs another run of the interpreter.
FAILURES_PER_SOURCE = 3

REJECTED = "a valid program is rejected"
LEVELS = ("-O0", "-O3")
SETTINGS: list[dict[str, str]] = [
    *({"LAMFORK_WORKERS": workers, "LAMFORK_FUSE": fuse} for workers in "128" for fuse in "10"),
    {"LAMFORK_WORKERS": "2", "LAMFORK_CHAOS": "1"},
    {"LAMFORK_WORKERS": "8", "LAMFORK_CHAOS": "2"},
    {"LAMFORK_WORKERS": "2", "LAMFORK_CHAOS": "3", "LAMFORK_FUSE": "0"},
]
# What the optimiser's passes say when they change something, and the name of its tally.
REWRITES = {
    "receives this later": "receipts are moved",
    "joined into one message": "runs of sends are joined",
    "no recipient reads this value": "payloads are dropped",
    "starts with this closure": "closures are inherited",
}


class Fault(Exception):
    """A broken promise. Shrinking keeps its `kind`, and needs only its `build`."""

    def __init__(self, kind: str, detail: str, build: str | None = None) -> None:
        super().__init__(f"{kind}: {detail}")
        self.kind = kind
        self.build = build


@dataclass(frozen=True)
class Result:
    """The status is None after a time-out."""

    status: int | None
    out: str
    err: str

    def __str__(self) -> str:
        return "no end in time" if self.status is None else f"status {self.status}\n{self.err[:2000]}"


@dataclass(frozen=True)
class Reference:
    """What the interpreter does: what it prints and sends, and how it ends for each argument that makes it fail."""

    order: Order
    messages: dict[str, list[set[Action]]] | None
    failures: dict[str, Result]


class Oracle:
    def __init__(self, compiler: str, folder: Path, builds: Sequence[str] = LEVELS) -> None:
        """Each of `builds` has the options of one build."""
        self.compiler = compiler
        self.builds = builds
        self.path = folder / "program.lfk"
        self.binary = folder / "program"
        self.trace = folder / "trace"
        self.log = folder / "events"
        self.counts: Counter[str] = Counter()

    def execute(self, command: Sequence[str | Path], seconds: int, settings: dict[str, str] | None = None) -> Result:
        environment = {**os.environ, **(settings or {})}
        try:
            done = subprocess.run(
                command, env=environment, capture_output=True, encoding="utf-8", errors="replace", timeout=seconds
            )
        except subprocess.TimeoutExpired:
            return Result(None, "", "")
        return Result(done.returncode, done.stdout, done.stderr)

    def find_error(self, text: str) -> str | None:
        """Saves the source, and gives the first error that the compiler reports for it, with its code."""
        self.path.write_text(text)
        result = self.execute([self.compiler, "check", self.path], BUILD_SECONDS)
        if result.status == 0:
            return None
        error = re.search(r"^.*program\.lfk:\d+:\d+: error: (.* \[[a-z-]+\])$", result.err, re.MULTILINE)
        if result.status != 1 or not error:
            raise Fault("check fails without a proper error", str(result))
        return error[1]

    def ends_normally(self) -> bool:
        """Whether the saved source runs to its end, so that all that it prints is determined."""
        result = self.execute([self.compiler, "interp", self.path], MUTANT_SECONDS)
        if result.status not in (0, 70, None) or "internal error" in result.err:
            raise Fault("the interpreter fails", str(result))
        return result.status == 0

    def error_of(self, result: Result) -> tuple[str, str, str] | None:
        """The source line, the column and the message of a run-time error.

        Any location that meets it may report it, and one that does not know the branch may name its twin in another.
        """
        found = re.search(r"\.lfk:(\d+):(\d+): runtime error at \w+: (.*)$", result.err, re.MULTILINE)
        if not found or result.status != 70:
            return None
        return self.path.read_text().splitlines()[int(found[1]) - 1], found[2], found[3]

    def interpret(self, knows_messages: bool) -> Reference:
        traced = self.execute([self.compiler, "trace", self.path, "-o", self.trace], BUILD_SECONDS)
        if traced.status != 0:
            raise Fault(REJECTED if self.find_error(self.path.read_text()) else "the interpreter fails", str(traced))
        trace, failures = self.trace.read_text(), {}
        order = Order(trace, traced.out)
        for case in order.failing_cases()[:FAILURES_PER_SOURCE]:
            result = self.execute([self.compiler, "interp", self.path, "--", case], BUILD_SECONDS)
            if not self.error_of(result):
                raise Fault("the interpreter fails", f"with the argument {case}: {result}")
            failures[case] = result
        return Reference(order, read_trace(trace) if knows_messages else None, failures)

    def compare(self, programs: Sequence[Program], only_build: str | None = None) -> None:
        """Raises a Fault unless every native run does what the interpreter does."""
        self.path.write_text(source(programs))
        reference = self.interpret(knows_messages=all(program.has_known_messages for program in programs))
        remarks: set[str] = set()
        for build in [only_build] if only_build else self.builds:
            options = [*build.split(), str(self.path), "--remarks", "-o", str(self.binary)]
            built = self.execute([self.compiler, "build", *options], BUILD_SECONDS)
            if built.status != 0:
                raise Fault("build fails", f"with {build}: {built}", build)
            remarks.update(built.err.splitlines())
            # Above -O0, the optimiser joins messages and moves receipts.
            expected = reference if "-O0" in build.split() else replace(reference, messages=None)
            for settings in SETTINGS:
                if problem := self.run(settings, expected) or self.run_failures(settings, reference):
                    where = " ".join([build, *(f"{name}={value}" for name, value in settings.items())])
                    raise Fault(problem[0], f"with {where}: {problem[1]}", build)
        self.counts["run-time errors agree"] += len(reference.failures)
        self.counts["lines are in order"] += len(reference.order.lines)
        self.count_rewrites(remarks)

    def count_rewrites(self, remarks: set[str]) -> None:
        """Those in the library do not count, as they would hide a generator that writes none."""
        library_lines = len(LIBRARY.read_text().splitlines())
        for remark in remarks:
            if (place := re.search(r"\.lfk:(\d+):\d+: remark: ", remark)) and int(place[1]) > library_lines:
                self.counts.update(tally for words, tally in REWRITES.items() if words in remark)

    def run(self, settings: dict[str, str], reference: Reference) -> tuple[str, str] | None:
        """The kind and the details of what goes wrong in one run of the binary."""
        messages = reference.messages if settings.get("LAMFORK_FUSE") == "0" else None
        logging = {} if messages is None else {"LAMFORK_EVENTS": str(self.log)}
        result = self.execute([self.binary], RUN_SECONDS, {**settings, **logging, "LAMFORK_STATS": "1"})
        if result.status != 0:
            return "the binary does not end normally", str(result)
        wanted, got = Counter(reference.order.lines), Counter(result.out.splitlines())
        if wanted != got:
            return "the output differs", f"wanted {list(wanted - got)}, got {list(got - wanted)}"
        if breach := reference.order.find_breach(result.out):
            return "lines are out of order", breach
        if not re.search(r"^leaked: 0$", result.err, re.MULTILINE):
            return "objects leak", result.err
        if messages is not None and (difference := first_difference(messages, read_log(self.log.read_text()))):
            return "the messages differ", difference
        return None

    def run_failures(self, settings: dict[str, str], reference: Reference) -> tuple[str, str] | None:
        for case, expected in reference.failures.items():
            result = self.execute([self.binary, case], RUN_SECONDS, settings)
            if self.error_of(result) != self.error_of(expected) or "Sanitizer" in result.err:
                return "the run-time error differs", f"for the argument {case}, wanted {expected}, got {result}"
            if breach := reference.order.find_breach(result.out, case):
                return "the output before an error differs", f"for the argument {case}, {breach}"
        return None
