"""Prints every output that the check of the order of lines accepts: orders.py ROOT TRACE OUTPUT [FAILING_CASE]"""

import sys
from itertools import permutations
from pathlib import Path

sys.path.insert(0, str(Path(sys.argv[1]) / "utils" / "theorems"))

from order import Order  # noqa: E402

order = Order(Path(sys.argv[2]).read_text(), Path(sys.argv[3]).read_text())
candidates = [*order.lines, "stray"]
outputs = {lines for count in range(len(candidates) + 1) for lines in permutations(candidates, count)}
for lines in sorted(outputs):
    if not order.find_breach("\n".join(lines), *sys.argv[4:]):
        print(f"accepts [{' '.join(lines)}]")
