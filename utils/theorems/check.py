#!/usr/bin/env python3
"""Tests the paper's theorems on random programs.

Each compiled program must end, leak nothing, and print and send what the interpreter does: optimised and not, fused
and not, on 1, 2 and 8 workers, and under LAMFORK_CHAOS. Its lines must keep the order that messages and forks give
them. When its argument asks for a run-time error, it must end with the interpreter's. A mutated program must do the
same or get a proper error. A program that fails is shrunk and saved.
"""

import argparse
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random

from generator import generate
from mutate import mutate
from oracle import LEVELS, REJECTED, REWRITES, Fault, Oracle
from program import Program, is_in_main, source
from shrink import shrink

TALLIES = [
    "programs agree",
    "mutants agree",
    "mutants are rejected",
    "mutants fail or never end",
    "run-time errors agree",
    "lines are in order",
    *REWRITES.values(),
    "faults",
]


class Batch:
    """Checks the programs of some seeds with one build, and their mutants with another."""

    def __init__(self, options: argparse.Namespace, oracle: Oracle) -> None:
        self.options = options
        self.oracle = oracle
        self.counts: Counter[str] = Counter()

    def check(self, programs: Sequence[Program]) -> None:
        self.compare(programs, "programs agree")
        mutants = [mutant for program in programs if (mutant := self.find_valid_mutant(program))]
        self.compare(mutants, "mutants agree")

    def find_valid_mutant(self, program: Program) -> Program | None:
        random = Random(program.seed)
        careless = Program(program.seed, generate(program.seed, self.options.size, careless=True))
        tries = [careless] * (careless != program) + [mutate(program, random) for _ in range(self.options.mutations)]
        for mutant in tries[: self.options.mutations]:
            try:
                if self.oracle.find_error(source([mutant])):
                    self.counts["mutants are rejected"] += 1
                elif self.oracle.ends_normally():
                    return mutant
                else:
                    self.counts["mutants fail or never end"] += 1
            except Fault as fault:
                self.report([mutant], fault)
        return None

    def compare(self, programs: Sequence[Program], tally: str) -> None:
        """After a fault, it looks in each half. One that neither half shows is reported for all together."""
        if not programs:
            return
        try:
            self.oracle.compare(programs)
            self.counts[tally] += len(programs)
        except Fault as fault:
            faults, half = self.counts["faults"], len(programs) // 2
            if half:
                self.compare(programs[:half], tally)
                self.compare(programs[half:], tally)
            if self.counts["faults"] == faults:
                self.report(programs, fault)

    def report(self, programs: Sequence[Program], fault: Fault) -> None:
        def still_fails(smaller: Program) -> bool:
            nonlocal fault
            try:
                if not self.oracle.find_error(source([smaller])):
                    self.oracle.compare([smaller], fault.build)
            except Fault as other:
                if other.kind == fault.kind:
                    fault = other
                    return True
            return False

        self.counts["faults"] += 1
        # Part of a valid program may be rejected rightly, so a wrong rejection cannot be shrunk.
        if len(programs) == 1 and self.options.shrink and fault.kind != REJECTED:
            programs = [shrink(programs[0], still_fails)]
        self.options.failures.mkdir(parents=True, exist_ok=True)
        path = self.options.failures / f"seed-{programs[0].seed}.lfk"
        path.write_text(source(programs))
        print(f"FAULT {path}: {fault}", flush=True)


def parse_options() -> argparse.Namespace:
    build = Path(__file__).resolve().parents[2] / "build"
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--compiler", default=str(build / "bin" / "lamfork"))
    parser.add_argument("--seed", type=int, default=0, help="the seed of the first program (default: 0)")
    parser.add_argument("--count", type=int, default=2000, help="how many programs (default: 2000)")
    parser.add_argument("--size", type=int, default=12, help="random statements in a program (default: 12)")
    parser.add_argument("--mutations", type=int, default=3, help="tries at a valid mutant of each (default: 3)")
    parser.add_argument("--pack", type=int, default=10, help="programs in one build (default: 10)")
    parser.add_argument(
        "--build",
        action="append",
        metavar="OPTIONS",
        help="the options of a build, as in --build='-O1 --sanitize=thread'; may be repeated (default: -O0 and -O3)",
    )
    parser.add_argument("--jobs", type=int, default=1, help="builds at a time (default: 1)")
    parser.add_argument("--failures", type=Path, default=build / "failures", help="where failing programs go")
    parser.add_argument("--no-shrink", dest="shrink", action="store_false")
    parser.add_argument("--show", action="store_true", help="only print the program of --seed")
    return parser.parse_args()


def main() -> int:
    options = parse_options()
    if options.show:
        print(source([Program(options.seed, generate(options.seed, options.size))]), end="")
        return 0

    def check(pack: Sequence[Program]) -> Counter[str]:
        with tempfile.TemporaryDirectory() as folder:
            batch = Batch(options, Oracle(options.compiler, Path(folder), options.build or LEVELS))
            batch.check(sorted(pack, key=lambda program: not is_in_main(program.seed)))
            return batch.counts + batch.oracle.counts

    seeds = range(options.seed, options.seed + options.count)
    programs = [Program(seed, generate(seed, options.size)) for seed in seeds]
    # One program whose messages are not known keeps those of its whole pack from being compared.
    programs.sort(key=lambda program: not program.has_known_messages)
    packs = [programs[start:start + options.pack] for start in range(0, len(programs), options.pack)]
    with ThreadPoolExecutor(options.jobs) as pool:
        counts: Counter[str] = sum(pool.map(check, packs), Counter())
    for tally in TALLIES:
        print(counts[tally], tally)
    return 1 if counts["faults"] else 0


if __name__ == "__main__":
    sys.exit(main())
