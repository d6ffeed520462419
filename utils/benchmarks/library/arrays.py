"""Times a sort and a histogram, called from Python, beside NumPy's. run.sh builds the module."""

import importlib
import statistics
import time
from collections.abc import Callable
from typing import Any

np = importlib.import_module("numpy")
kernels = importlib.import_module("kernels")


def compare(name: str, calls: dict[str, Callable[[], Any]]) -> None:
    times: dict[str, list[float]] = {contender: [] for contender in calls}
    for _ in range(5):
        results = []
        for contender, call in calls.items():
            start = time.perf_counter()
            results.append(call())
            times[contender].append(time.perf_counter() - start)
        assert np.array_equal(*results), f"{name}: the answers differ"
    for contender, runs in times.items():
        print(f"{name}, {contender}: {statistics.median(runs):.3f} s ({min(runs):.3f} to {max(runs):.3f})")


print("NumPy", np.__version__)
numbers = np.random.default_rng(1).random(10**8)
some = numbers[:10**7]
compare("sort of 10^7", {"lamfork": lambda: kernels.sorted(some), "NumPy": lambda: np.sort(some)})
compare("histogram of 10^8", {
    "lamfork": lambda: kernels.histogram(numbers, 0, 1, 256),
    "NumPy": lambda: np.histogram(numbers, 256, (0, 1))[0],
})
