#!/usr/bin/env python3
"""Times `lamfork build` of a small and of a long program, in turns with another compiler."""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def time_build(compiler: Path, source: str, folder: Path) -> float:
    start = time.perf_counter()
    subprocess.run([compiler, "build", source, "-o", folder / "program"], check=True)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the other `lamfork`")
    parser.add_argument("--compiler", type=Path, default=ROOT / "build/bin/lamfork")
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    sys.path.append(str(ROOT / "utils/benchmarks"))
    long_program = import_module("tool_times").long_program

    print("program       this   other  ratio   (median seconds)")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for lines in (20, 500, 5_000):
            source = long_program(lines, folder)
            turns = [[time_build(tool, source, folder) for tool in (options.compiler, options.other)]
                     for _ in range(options.runs)]
            this, other = (statistics.median(times) for times in zip(*turns))
            print(f"{lines:5,} lines {this:6.2f} {other:6.2f} {this / other:6.2f}")


if __name__ == "__main__":
    main()
