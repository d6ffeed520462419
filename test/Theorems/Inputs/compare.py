"""Compares one written program as the random ones are: compare.py ROOT COMPILER BUILD_OPTIONS < PROGRAM"""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(sys.argv[1]) / "utils" / "theorems"))

from oracle import Fault, Oracle  # noqa: E402
from program import Program  # noqa: E402

with tempfile.TemporaryDirectory() as folder:
    try:
        Oracle(sys.argv[2], Path(folder), [sys.argv[3]]).compare([Program(1, sys.stdin.read().splitlines())])
    except Fault as fault:
        sys.exit(str(fault))
