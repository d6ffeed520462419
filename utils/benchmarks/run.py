#!/usr/bin/env python3
"""Times the benchmarks beside their peers, and the compiler itself.

Name parts or single rows, or nothing for all. With --write, the figures go into results.json, docs/performance.md, its
chart and the README. Rows that are not named keep their earlier figures.
"""

import argparse
import json
import os
import platform
import re
import subprocess
from dataclasses import replace
from pathlib import Path

from contenders import own_command, peer_command
from report import ONE_WORKER, OWN, PEER_TEN_TIMES, SERIAL_CODE, TEN_TIMES, TOOLS, Results, Timings
from report import chart, fill_in, row_cells, sections
from rows import ROWS, Row
from timing import LEAST_RUNS, fastest, race
from tool_times import measure_tools

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]


def describe_machine() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    versions = [
        subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()[0]
        for command in (["clang++-22", "--version"], ["g++", "--version"], ["rustc", "--version"], ["go", "version"])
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


def measure(row: Row, compiler: str, folder: Path, runs: int) -> Timings:
    own = own_command(row, compiler, folder)
    peers = {peer: peer_command(peer, row, compiler, folder) for peer in row.peers}
    best = fastest(peers)
    timings = race({OWN: own, best: peers[best]}, runs)
    if row.part == "library":
        alone = own_command(replace(row, workers=1), compiler, folder)
        timings |= race({ONE_WORKER: alone, SERIAL_CODE: [*alone, "serial"]}, min(runs, LEAST_RUNS))
        size, function = row.args.split()
        large = replace(row, args=f"{size}0 {function}")
        rival = peer_command(best, large, compiler, folder)
        timings |= race({TEN_TIMES: own_command(large, compiler, folder), PEER_TEN_TIMES: rival}, 1)
    return timings


def main() -> None:
    parts = [*dict.fromkeys(row.part for row in ROWS), TOOLS]
    names = [*parts, *(row.name for row in ROWS)]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rows", nargs="*", default=parts, help="any of: " + " ".join(names))
    parser.add_argument("--compiler", default=str(ROOT / "build/bin/lamfork"))
    parser.add_argument("--baseline", help="an earlier lamfork, to compare the time of a long build with")
    parser.add_argument("--runs", type=int, default=9, help="the most runs of a row")
    parser.add_argument("--write", action="store_true", help="update the documentation")
    options = parser.parse_args()
    if unknown := set(options.rows) - set(names):
        parser.error(f"no such row: {' '.join(sorted(unknown))}")
    folder = ROOT / "build/benchmarks"
    folder.mkdir(parents=True, exist_ok=True)

    results: Results = {}
    for row in ROWS:
        if row.name in options.rows or row.part in options.rows:
            results[row.name] = measure(row, options.compiler, folder, options.runs)
            print(" | ".join(row_cells(row, results[row.name])), flush=True)
    if TOOLS in options.rows:
        results[TOOLS] = measure_tools(options.compiler, options.baseline, folder, options.runs)
        print(sections(results)[TOOLS])
    if options.write:
        publish(results)


if __name__ == "__main__":
    main()
