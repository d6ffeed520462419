"""Times commands."""

import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple, TypedDict

TIMED_OUT = 124
LEAST_RUNS = 3
# A race stops early once it has taken this long.
ENOUGH_SECONDS = 10


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    mib: float
    output: str


class Timing(TypedDict):
    # Of each run, in their order.
    seconds: list[float]
    cpu_seconds: float
    mib: float


def median(timing: Timing) -> float:
    return statistics.median(timing["seconds"])


def run_once(command: list[str], limit: float = math.inf) -> Run:
    """A program may time itself, by writing `seconds: T` to standard error. One that passes `limit` takes forever."""
    stopper = ["timeout", str(limit)] if limit < math.inf else []
    start = time.perf_counter()
    with tempfile.TemporaryFile("w+") as errors:
        with subprocess.Popen([*stopper, *command], stdout=subprocess.PIPE, stderr=errors, text=True) as process:
            assert process.stdout
            output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        errors.seek(0)
        said = errors.read()
    if stopper and os.waitstatus_to_exitcode(status) == TIMED_OUT:
        seconds = math.inf
    elif status != 0:
        sys.exit(f"`{' '.join(command)}` failed\n{said}")
    elif own := re.search(r"^seconds: (.*)", said, re.MULTILINE):
        seconds = float(own[1])
    return Run(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output)


def fastest(commands: dict[str, list[str]]) -> str:
    """Tries each command, and once more those that came close. One that is far behind is stopped."""
    if len(commands) == 1:
        return next(iter(commands))
    best: dict[str, float] = {}
    limit = math.inf
    for name, command in commands.items():
        start = time.perf_counter()
        best[name] = run_once(command, limit).seconds
        limit = min(limit, 2 * (time.perf_counter() - start) + 0.2)
    close = [name for name in commands if best[name] < 1.25 * min(best.values())]
    return close[0] if len(close) == 1 else min(close, key=lambda n: min(best[n], run_once(commands[n]).seconds))


def race(commands: dict[str, list[str]], runs: int, must_agree: bool = True) -> dict[str, Timing]:
    """Runs the commands in turn, so that a busy spell hits all alike. To agree is to print the same."""
    rounds: list[dict[str, Run]] = []
    deadline = time.perf_counter() + ENOUGH_SECONDS
    while len(rounds) < runs and (len(rounds) < LEAST_RUNS or time.perf_counter() < deadline):
        rounds.append({name: run_once(command) for name, command in commands.items()})
    if must_agree and len({run.output for results in rounds for run in results.values()}) != 1:
        sys.exit(f"the answers of these differ: {commands}")
    return {
        name: Timing(
            seconds=[round(results[name].seconds, 5) for results in rounds],
            cpu_seconds=round(statistics.median(results[name].cpu_seconds for results in rounds), 4),
            mib=round(max(results[name].mib for results in rounds)),
        )
        for name in commands
    }
