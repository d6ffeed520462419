#!/usr/bin/env python3
"""Times the benchmarks beside their peers, and the compiler itself.

With --write, the figures go into results.json, docs/performance.md, its chart and the README. Rows that are not
named keep their earlier figures.
"""

import argparse
import json
import os
import platform
import re
import subprocess
from pathlib import Path

from contenders import commands_of
from report import TOOLS, Results, chart, fill_in, row_cells, sections
from rows import ROWS
from timing import race
from tool_times import measure_tools

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]


def describe_machine() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    versions = [
        subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()[0]
        for command in (["clang++-22", "--version"], ["rustc", "--version"], ["go", "version"])
    ]
    cpu = model[1] if model else platform.machine()
    return f"{cpu}, {len(os.sched_getaffinity(0))} cores, {memory:.0f} GiB, {system}.\n" + "; ".join(versions) + ".\n"


def publish(fresh: Results) -> None:
    store = HERE / "results.json"
    results: Results = (json.loads(store.read_text()) if store.exists() else {}) | fresh
    store.write_text(json.dumps(results, indent=1) + "\n")
    texts = sections(results) | {"machine": describe_machine()}
    for page in ("README.md", "docs/performance.md"):
        fill_in(ROOT / page, texts)
    (ROOT / "docs/images/performance.svg").write_text(chart(results))


def main() -> None:
    names = [*(row.name for row in ROWS), TOOLS]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rows", nargs="*", default=names, help="any of: " + " ".join(names))
    parser.add_argument("--compiler", default=str(ROOT / "build/bin/lamfork"))
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--write", action="store_true", help="update the documentation")
    options = parser.parse_args()
    if unknown := set(options.rows) - set(names):
        parser.error(f"no such row: {' '.join(sorted(unknown))}")
    folder = ROOT / "build/benchmarks"
    folder.mkdir(parents=True, exist_ok=True)

    results: Results = {}
    for row in ROWS:
        if row.name in options.rows:
            results[row.name] = race(commands_of(row, options.compiler, folder), options.runs)
            print(" | ".join(row_cells(row, results[row.name])), flush=True)
    if TOOLS in options.rows:
        results[TOOLS] = measure_tools(options.compiler, folder, options.runs)
        print(sections(results)["tools"])
    if options.write:
        publish(results)


if __name__ == "__main__":
    main()
