"""Times commands."""

import os
import statistics
import subprocess
import sys
import time
from typing import TypedDict


class Timing(TypedDict):
    seconds: float
    cpu_seconds: float
    mib: float


def run_once(command: list[str]) -> tuple[Timing, str]:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status != 0:
        sys.exit(f"`{' '.join(command)}` failed")
    return Timing(seconds=seconds, cpu_seconds=usage.ru_utime + usage.ru_stime, mib=usage.ru_maxrss / 1024), output


def race(commands: dict[str, list[str]], runs: int) -> dict[str, Timing]:
    """Runs the commands in turn, so that a busy spell hits all alike. Gives median times and the peak memory."""
    rounds = [{name: run_once(command) for name, command in commands.items()} for _ in range(runs)]
    if len({output for results in rounds for _, output in results.values()}) != 1:
        sys.exit(f"the answers of these differ: {commands}")
    return {
        name: Timing(
            seconds=round(statistics.median(results[name][0]["seconds"] for results in rounds), 4),
            cpu_seconds=round(statistics.median(results[name][0]["cpu_seconds"] for results in rounds), 4),
            mib=round(max(results[name][0]["mib"] for results in rounds)),
        )
        for name in commands
    }
