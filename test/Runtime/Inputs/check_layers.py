"""Usage: check_layers.py ROOT LAYER... Names each file under ROOT that includes one of a later layer."""

import re
import sys
from pathlib import Path

root, layers = Path(sys.argv[1]), sys.argv[2:]
faults = []
for path in sorted([*root.rglob("*.h"), *root.rglob("*.cpp")]):
    name = path.relative_to(root)
    if name.parts[0] not in layers:
        faults.append(f"{name} is in no layer")
        continue
    allowed = ["lamfork", *layers[:layers.index(name.parts[0]) + 1]]
    for included in re.findall(r'^#include "(.+)"', path.read_text(encoding="utf-8"), re.MULTILINE):
        if included.split("/")[0] not in allowed:
            faults.append(f"{name} includes {included}")
print(*faults, sep="\n")
sys.exit(bool(faults))
