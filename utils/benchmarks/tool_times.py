"""How long the compiler takes, and what a program that does nothing costs."""

import subprocess
from pathlib import Path

from timing import Timing, race, run_once

ROOT = Path(__file__).resolve().parents[2]
BUILD_SMALL = "`lamfork build` of the parallel sum"
RUN_AGAIN = "a second `lamfork run` of it"
BUILD_LONG = "`lamfork build` of 5,000 lines"
BUILD_LONG_BEFORE = "the same with the baseline compiler"

# Twenty lines with a bit of everything. Each copy calls the one before it, so none is dead.
UNIT = """\
struct Item# { weight: Int, name: String }

fn weigh#(items: Array[Item#]) -> Int {
  var total = 0;
  for item in items { total += item.weight * len(item.name); }
  total
}

choreo step#(n: Int@A) -> Int@A with B {
  if A.(n % 2 == 0) notify B {
    let w = A.fork();
    let m = n ~> w;
    let weight = w.weigh#([Item#(weight: m, name: "item #")]) ~> A;
    step$(A.(n + weight))
  } else {
    let m = n ~> B;
    step$(B.(3 * m + #) ~> A)
  }
}

"""


def long_program(lines: int, folder: Path) -> str:
    units = lines // UNIT.count("\n")
    path = folder / f"lines-{lines}.lfk"
    path.write_text(
        "locations A, B;\nchoreo step0(n: Int@A) -> Int@A with B { n }\n"
        + "".join(UNIT.replace("#", str(n + 1)).replace("$", str(n)) for n in range(units))
        + f"choreo main() {{ let n = step{units}(A.len(args())); A.print(n); }}\n"
    )
    return str(path)


def small_program(name: str, body: str, compiler: str, folder: Path) -> str:
    source = folder / f"{name}.lfk"
    source.write_text(f"locations A;\nchoreo main() {{ {body} }}\n")
    subprocess.run([compiler, "build", source, "-o", folder / name], check=True)
    return str(folder / name)


def measure_tools(compiler: str, baseline: str | None, folder: Path, runs: int) -> dict[str, Timing]:
    build = ["build", "-o", str(folder / "built")]
    small = str(ROOT / "examples/sum.lfk")
    run = ["env", f"XDG_CACHE_HOME={folder / 'cache'}", compiler, "run", small]
    run_once(run)
    long_builds = {BUILD_LONG: compiler} | ({BUILD_LONG_BEFORE: baseline} if baseline else {})
    # Only the run prints a sum.
    build_and_run = race({BUILD_SMALL: [compiler, *build, small], RUN_AGAIN: run}, runs, must_agree=False)
    races = [
        {f"`lamfork check` of {n:,} lines": [compiler, "check", long_program(n, folder)] for n in (10_000, 100_000)},
        {"`lamfork build` of 500 lines": [compiler, *build, long_program(500, folder)]},
        {name: [tool, *build, long_program(5_000, folder)] for name, tool in long_builds.items()},
        {"an empty program": [small_program("empty", "", compiler, folder)]},
        {"a program that sleeps for 1 s": [small_program("sleep", "A.sleep(1.0);", compiler, folder)]},
    ]
    return build_and_run | {name: timing for commands in races for name, timing in race(commands, runs).items()}
