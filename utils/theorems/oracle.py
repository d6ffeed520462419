"""Decides whether the compiler keeps its promises on one source file."""

import os
import re
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from messages import first_difference, read_log, read_trace

BUILD_SECONDS = 300
RUN_SECONDS = 20
# A mutant that the interpreter has not finished by then is taken to be endless.
MUTANT_SECONDS = 3

REJECTED = "a valid program is rejected"
LEVELS = ("-O0", "-O3")
SETTINGS: list[dict[str, str]] = [
    *({"LAMFORK_WORKERS": workers, "LAMFORK_FUSE": fuse} for workers in "128" for fuse in "10"),
    {"LAMFORK_WORKERS": "2", "LAMFORK_CHAOS": "1"},
    {"LAMFORK_WORKERS": "8", "LAMFORK_CHAOS": "2"},
    {"LAMFORK_WORKERS": "2", "LAMFORK_CHAOS": "3", "LAMFORK_FUSE": "0"},
]


class Fault(Exception):
    """A broken promise. Shrinking keeps its `kind`, and needs to build only at its `level`."""

    def __init__(self, kind: str, detail: str, level: str | None = None) -> None:
        super().__init__(f"{kind}: {detail}")
        self.kind = kind
        self.level = level


@dataclass(frozen=True)
class Result:
    """The status is None after a time-out."""

    status: int | None
    out: str
    err: str

    def __str__(self) -> str:
        return "no end in time" if self.status is None else f"status {self.status}\n{self.err[:2000]}"


class Oracle:
    def __init__(self, compiler: str, folder: Path) -> None:
        self.compiler = compiler
        self.path = folder / "program.lfk"
        self.binary = folder / "program"
        self.log = folder / "events"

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

    def compare(self, text: str, levels: Sequence[str] = LEVELS) -> None:
        """Raises a Fault unless every native run does what the interpreter does."""
        self.path.write_text(text)
        reference = self.execute([self.compiler, "interp", self.path], BUILD_SECONDS)
        if reference.status != 0:
            raise Fault(REJECTED if self.find_error(text) else "the interpreter fails", str(reference))
        trace = self.execute([self.compiler, "trace", self.path], BUILD_SECONDS)
        if trace.status != 0:
            raise Fault("trace fails", str(trace))
        for level in levels:
            built = self.execute([self.compiler, "build", level, self.path, "-o", self.binary], BUILD_SECONDS)
            if built.status != 0:
                raise Fault("build fails", f"at {level}: {built}", level)
            for settings in SETTINGS:
                if problem := self.run(settings, reference.out, trace.out):
                    where = " ".join([level, *(f"{name}={value}" for name, value in settings.items())])
                    raise Fault(problem[0], f"with {where}: {problem[1]}", level)

    def run(self, settings: dict[str, str], output: str, trace: str) -> tuple[str, str] | None:
        """The kind and the details of what goes wrong in one run of the binary."""
        unfused = settings.get("LAMFORK_FUSE") == "0"
        logging = {"LAMFORK_EVENTS": str(self.log)} if unfused else {}
        result = self.execute([self.binary], RUN_SECONDS, {**settings, **logging, "LAMFORK_STATS": "1"})
        if result.status != 0:
            return "the binary does not end normally", str(result)
        if result.out != output:
            return "the output differs", f"wanted {output.splitlines()}, got {result.out.splitlines()}"
        if not re.search(r"^leaked: 0$", result.err, re.MULTILINE):
            return "objects leak", result.err
        if unfused and (difference := first_difference(read_trace(trace), read_log(self.log.read_text()))):
            return "the messages differ", difference
        return None
