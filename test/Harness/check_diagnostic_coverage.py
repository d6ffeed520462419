#!/usr/bin/env python3
"""Fails if a diagnostic of Diagnostics.def is expected by no test in a folder."""

import argparse
import re
import sys
from pathlib import Path

STRING = r'"(?:[^"\\]|\\.)*"'
ENTRY = rf'(DIAGNOSTIC|WARNING)\((\w+),\s*"(.*?)",((?:\s*{STRING})+)\)'


def read_diagnostics(table: Path) -> dict[str, re.Pattern[str]]:
    """Maps the name of each diagnostic to a pattern for its first line."""
    patterns = {}
    for macro, name, code, strings in re.findall(ENTRY, table.read_text()):
        severity = "warning" if macro == "WARNING" else "error"
        message = re.sub(r"\\(.)", r"\1", "".join(piece[1:-1] for piece in re.findall(STRING, strings)))
        fixed = (re.escape(piece) for piece in re.split(r"\{\d[^}]*\}", message))
        patterns[name] = re.compile(f"{severity}: {'.*'.join(fixed)} \\[{code}\\]")
    return patterns


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("folder", type=Path)
    options = parser.parse_args()

    patterns = read_diagnostics(options.table)
    if len(patterns) != len(re.findall(r"^(?:DIAGNOSTIC|WARNING)\(", options.table.read_text(), re.MULTILINE)):
        sys.exit(f"cannot read every entry of {options.table}")
    tests = "".join(file.read_text(errors="replace") for file in options.folder.rglob("*") if file.is_file())
    untested = [name for name, pattern in patterns.items() if not pattern.search(tests)]
    for name in untested:
        print(f"no test expects {name}")
    return 1 if untested else 0


if __name__ == "__main__":
    sys.exit(main())
