"""Calls stats.lfk from Python. The build folder must be on PYTHONPATH."""

import numpy as np

import stats

squares = (np.arange(1_000_000) * 1e-6) ** 2
print(f"mean {stats.summarize(squares).mean:.3}")
print("counts", *stats.histogram(squares, 0, 1, bins=3))
