#!/usr/bin/env python3
"""Changes valid IR at random, and checks that each mutant is either refused or handled.

A mutant that verifies must go through the passes with no crash and no invalid result, or be refused with an error.
With --run it is also built with and without optimisation. Both programs must then end alike, and a choreography must
not deadlock. The tools are taken from the PATH, and a mutant that fails is saved.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

SECONDS_PER_TOOL = 120
SECONDS_PER_RUN = 5
VALUE = r"%[\w#]+"
NAME = r"(?<=[{ ])(?:[A-Z]\w*|[a-z])(?=[,} ])"
KEYWORDS = {
    "chor.local (": ["chor.local io (", "chor.local derived ("],
    "net.compute (": ["net.compute derived ("],
    " derived ": [" "],
    "each {": ["{"],
    ", {": [", each {"],
    "tells {}": ["tells all"],
    "net.fork {": ["net.fork pinned {"],
}


class Finding(Exception):
    pass


def replace_one(random: Random, line: str, pattern: str, choices: list[str]) -> str:
    matches = list(re.finditer(pattern, line))
    if not matches or not choices:
        return line
    found = random.choice(matches)
    return line[: found.start()] + random.choice(choices) + line[found.end():]


def mutate(text: str, random: Random) -> str:
    lines = text.splitlines()
    # The ops of choreographies and of their projections are few among the local code.
    weights = [5 if re.search(r"\b(?:chor|net)\.", line) else 1 for line in lines]
    at = random.choices(range(len(lines)), weights)[0]
    line, nearby = lines[at], "\n".join(lines[max(at - 12, 0): at + 1])
    match random.randrange(8):
        case 0:
            del lines[at]
        case 1:
            lines.insert(at, re.sub(r"^( *%\w+)", r"\1_again", line))
        case 2:
            lines[at: at + 2] = reversed(lines[at: at + 2])
        case 3:
            lines[at] = replace_one(random, line, VALUE, re.findall(VALUE, nearby))
        case 4:
            lines[at] = replace_one(random, line, NAME, re.findall(NAME, nearby))
        case 5:
            lines[at] = replace_one(random, line, r"(?<= )\d+\b", ["0", "1", "2", "7"])
        case 6:
            lines[at] = replace_one(random, line, r'"[^"]*"|@[\w.]+', re.findall(r'"[^"]*"|@[\w.]+', nearby))
        case _:
            old = random.choice([word for word in KEYWORDS if word in line] or list(KEYWORDS))
            lines[at] = replace_one(random, line, re.escape(old), KEYWORDS[old])
    return "\n".join(lines) + "\n"


def run_tool(*command: str | Path) -> subprocess.CompletedProcess[str]:
    """Status 1 with an error is a refusal."""
    try:
        result = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=SECONDS_PER_TOOL)
    except subprocess.TimeoutExpired:
        raise Finding(f"{command[0]} does not end") from None
    if result.returncode != 0 and (result.returncode != 1 or "error" not in result.stderr):
        raise Finding(f"{command[0]} gave status {result.returncode}: {result.stderr[:300]}")
    return result


def run_program(file: Path, level: str) -> tuple[int, list[str]] | None:
    """The status and the sorted lines of a run, or nothing if it does not end."""
    program = file.with_suffix("")
    if run_tool("lamfork", "build", level, file, "-o", program).returncode != 0:
        raise Finding(f"it lowers, but does not build at {level}")
    try:
        result = subprocess.run(
            [program], stdin=subprocess.DEVNULL, capture_output=True, errors="replace", timeout=SECONDS_PER_RUN
        )
    except subprocess.TimeoutExpired:
        return None
    if result.returncode < 0 or "deadlock" in result.stderr:
        raise Finding(f"at {level} it gave status {result.returncode}: {result.stderr[:300]}")
    return result.returncode, sorted(result.stdout.splitlines()) if result.returncode == 0 else []


def check(file: Path, should_run: bool) -> str:
    if run_tool("lamfork-opt", file).returncode != 0:
        return "invalid"
    verdicts = []
    for passes in (["--chor-epp"], ["--chor-optimize", "--net-to-llvm-pipeline"]):
        # With the verifier off, a failure is the pass's own refusal.
        result = run_tool("lamfork-opt", file, *passes)
        if result.returncode != 0 and run_tool("lamfork-opt", file, *passes, "--verify-each=false").returncode == 0:
            raise Finding(f"{' '.join(passes)} makes invalid IR: {result.stderr[:300]}")
        verdicts.append(result.returncode == 0)
    if not verdicts[0] and verdicts[1]:
        raise Finding("it has a projection only once it is optimised")
    if not verdicts[1]:
        return "refused"
    # Programs that were projected by hand are free to deadlock.
    if should_run and "chor.func @main" in file.read_text():
        plain, optimised = run_program(file, "-O0"), run_program(file, "-O2")
        if plain and optimised and plain != optimised:
            raise Finding(f"it gives {plain} at -O0 and {optimised} at -O2")
    return "accepted"


def read_seed(path: Path) -> str:
    tool = ["lamfork-translate", "--import-lamfork"] if path.suffix == ".lfk" else ["lamfork-opt"]
    return subprocess.run(
        [*tool, "--mlir-print-debuginfo=false", path], capture_output=True, text=True, check=True
    ).stdout.strip()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="valid programs, as source or as IR")
    parser.add_argument("--seed", type=int, default=0, help="of the first mutant; each has its own")
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--run", action="store_true", help="also build and run each choreography")
    parser.add_argument("--save", type=Path, default=Path("."), metavar="FOLDER", help="for the mutants that fail")
    options = parser.parse_args()

    originals = [read_seed(path) for path in options.files]
    outcomes: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "mutant.mlir"
        for seed in range(options.seed, options.seed + options.count):
            random = Random(seed)
            original = mutant = random.choice(originals)
            while mutant.strip() == original:
                mutant = mutate(original, random)
            file.write_text(mutant)
            try:
                outcomes[check(file, options.run)] += 1
            except Finding as finding:
                saved = options.save / f"mutant-{seed}.mlir"
                saved.write_text(mutant)
                print(f"{saved}: {finding}", flush=True)
                outcomes["failed"] += 1
    print(", ".join(f"{outcomes[kind]} {kind}" for kind in ("invalid", "refused", "accepted", "failed")))
    return 1 if outcomes["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
