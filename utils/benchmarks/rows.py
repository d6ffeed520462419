"""What is measured, and against whom."""

from dataclasses import dataclass

FORK_JOIN = ("Rayon", "oneTBB")
SERIAL = ("C++",)
ONE_RANK = "one rank"


@dataclass(frozen=True)
class Row:
    name: str
    program: str
    args: str
    peers: tuple[str, ...]
    # The most that lamfork's time over the best peer's should be.
    target: float | None = None
    workers: int = 2
    ranks: int = 0
    # Whether it is measured with fusion on, and with every fork a real thread. The first is the one that counts.
    fusion: tuple[bool, ...] = (True, False)


ROWS = [
    Row("fib-serial", "fib", "40", SERIAL, 1.3, workers=1, fusion=(True,)),
    Row("nqueens-serial", "nqueens", "14", SERIAL, 1.3, workers=1, fusion=(True,)),
    Row("knapsack", "knapsack", "10000 100000", SERIAL, workers=1, fusion=(True,)),
    Row("fib-scaling", "fib", "42", SERIAL, 0.8, fusion=(True,)),
    Row("skynet-scaling", "skynet", "100000000", SERIAL, 0.8, fusion=(True,)),
    Row("fib", "fib", "40", FORK_JOIN, 0.2),
    Row("nqueens", "nqueens", "14", FORK_JOIN, 0.9),
    Row("skynet", "skynet", "100000000", FORK_JOIN, 0.3),
    Row("sum", "sum", "10000000 300", FORK_JOIN, 1.0),
    Row("mergesort", "mergesort", "10000000", FORK_JOIN, 1.0),
    Row("trees", "trees", "2000 16", FORK_JOIN, 1.0),
    Row("mandelbrot", "mandelbrot", "2500", FORK_JOIN),
    Row("unbalanced", "unbalanced", "100000", FORK_JOIN),
    Row("words", "words", "200 50000", FORK_JOIN),
    Row("pingpong", "pingpong", "5000000", ("Go",), 0.25, fusion=(True,)),
    Row("ring", "ring", "1250000", ("Go",), 0.25, fusion=(True,)),
    Row("stream", "stream", "50000000", ("Go",), 0.25, fusion=(True,)),
    Row("fib-unfused", "fib", "30", ("Go",), 0.2, fusion=(False,)),
    Row("chain-unfused", "chain", "1000000", ("Go",), 1.5, fusion=(False,)),
    Row("nqueens-mpi", "nqueens", "15", (ONE_RANK,), 0.625, workers=1, ranks=2, fusion=(True,)),
    Row("pingpong-mpi", "pingpong", "2000000", ("MPI",), 2.0, workers=1, ranks=2, fusion=(True,)),
]


def contender(fused: bool) -> str:
    return "fused" if fused else "unfused"
