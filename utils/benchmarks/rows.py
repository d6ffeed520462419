"""What is measured, and against whom."""

from dataclasses import dataclass

SERIAL = ("clang++", "g++")
FORK_JOIN = ("Rayon", "oneTBB, clang++", "oneTBB, g++")
ONE_TBB = ("oneTBB, clang++", "oneTBB, clang++, huge pages", "oneTBB, g++", "oneTBB, g++, huge pages")
RAYON = ("Rayon", "Rayon, huge pages")
MPI = ("MPI, clang++", "MPI, clang++, huge pages", "MPI, g++", "MPI, g++, huge pages")
GO = ("Go",)
ONE_RANK = "one rank"


@dataclass(frozen=True)
class Row:
    name: str
    # The part of a full run that it belongs to.
    part: str
    program: str
    args: str
    peers: tuple[str, ...]
    # The most that lamfork's time over the best peer's should be.
    target: float | None = None
    workers: int = 2
    ranks: int = 0
    # Without fusion, every fork is a real thread.
    fused: bool = True
    # The peers' name for the program, if it is another.
    peer_program: str | None = None
    # With these arguments the program is its own peer.
    rival_args: str | None = None


def problem(name: str, args: str, target: float) -> Row:
    return Row(name, "problems", name, args, ONE_TBB, target)


def function(name: str, peers: tuple[str, ...]) -> Row:
    row_name = name if name == "both" else f"par{name[0].upper()}{name[1:]}"
    return Row(row_name, "library", "library", f"10000000 {name}", peers, 1.0)


def scaling(operation: str, rounds: int) -> Row:
    large, small = (f"{size} {operation} {rounds}" for size in (100_000, 10_000))
    return Row(f"group-{operation}", "groups", "group", large, ("10,000 members",), 15, rival_args=small)


ROWS = [
    problem("qsort", "10000000", 1.0),
    problem("fft", "22", 1.1),
    problem("heat", "2000", 1.1),
    problem("bfs", "1000000", 1.2),
    problem("primes", "200000000", 1.0),
    problem("hull", "10000000", 1.0),
    problem("knuc", "1000000", 0.8),
    problem("uts", "2000", 0.8),
    problem("fannkuch", "11", 1.0),
    problem("bintrees", "18", 0.9),
    problem("bump", "10000000", 1.05),
    problem("lookups", "400000000", 1.05),
    function("both", RAYON),
    function("tabulate", ONE_TBB + RAYON),
    function("map", ONE_TBB + RAYON),
    function("filter", ONE_TBB + RAYON),
    function("filterRange", ONE_TBB),
    function("flatMap", ONE_TBB + RAYON),
    function("reduce", ONE_TBB),
    function("mapReduce", ONE_TBB),
    function("scan", ONE_TBB),
    function("sort", RAYON + ONE_TBB),
    function("sortBy", RAYON),
    function("chunks", ONE_TBB),
    function("scatter", ONE_TBB),
    function("scatter-ordered", ONE_TBB),
    function("reduceByKey", RAYON),
    function("reduceByKey-few", RAYON),
    # g++ merges the repeated calls of fib, and so does other work.
    Row("fib-serial", "forks", "fib", "42", ("clang++",), 1.1, workers=1),
    Row("nqueens-serial", "forks", "nqueens", "14", SERIAL, 1.2, workers=1),
    Row("knapsack", "forks", "knapsack", "10000 100000", SERIAL, workers=1),
    Row("fib-scaling", "forks", "fib", "42", ("clang++",), 0.65),
    Row("fib", "forks", "fib", "40", FORK_JOIN, 0.15),
    Row("nqueens", "forks", "nqueens", "14", FORK_JOIN, 0.4),
    Row("skynet", "forks", "skynet", "100000000", FORK_JOIN, 0.1),
    Row("sum", "forks", "sum", "10000000 300", FORK_JOIN, 1.15),
    Row("mergesort", "forks", "mergesort", "10000000", FORK_JOIN, 1.0),
    Row("trees", "forks", "trees", "2000 16", FORK_JOIN, 0.85),
    Row("mandelbrot", "forks", "mandelbrot", "2500", FORK_JOIN),
    Row("unbalanced", "forks", "unbalanced", "100000", FORK_JOIN),
    Row("words", "forks", "words", "200 50000", FORK_JOIN, 1.0),
    Row("pingpong", "messages", "pingpong", "5000000", GO, 0.25),
    Row("ring", "messages", "ring", "1250000", GO, 0.25),
    Row("stream", "messages", "stream", "50000000", GO, 0.2),
    Row("fib-unfused", "messages", "fib", "30", GO, 0.12, fused=False),
    Row("chain-unfused", "messages", "chain", "1000000", GO, 0.7, fused=False),
    Row("nqueens-mpi", "messages", "nqueens", "15", (ONE_RANK,), 0.625, workers=1, ranks=2),
    Row("pingpong-mpi", "messages", "pingpong", "2000000", ("MPI",), 2.0, workers=1, ranks=2),
    Row("stencil", "groups", "stencil", "2000", ONE_TBB, 1.1, peer_program="heat"),
    Row("stencil-mpi", "groups", "stencil", "4000", MPI, 1.2, workers=1, ranks=2),
    Row("samplesort-mpi", "groups", "samplesort", "50000000", MPI, 1.2, workers=1, ranks=2),
    scaling("fork", 1),
    scaling("shift", 10),
    scaling("allReduce", 10),
    Row("early-receipt", "groups", "early", "44 early", ("late receipt",), 1.15, rival_args="44 late"),
]
