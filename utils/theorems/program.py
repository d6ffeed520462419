"""Programs as lists of lines, and how several become one source file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

LIBRARY = Path(__file__).with_name("library.lfk")
# Ends a line that a mutation must leave alone, so that the program still ends and its output is determined.
FIXED = " // fixed"


@dataclass(frozen=True)
class Program:
    """Items that use the library, among them `choreo case<seed>()`."""

    seed: int
    lines: Sequence[str]

    @property
    def makes_local_calls(self) -> bool:
        """The threads of such a call are in the runtime's log but not in the trace, so the two cannot be compared."""
        return any(re.search(r"\bpar[A-Z]\w*\(", line) for line in self.lines)


def nesting(line: str) -> int:
    """How many more blocks the line opens than it closes."""
    return line.count("{") - line.count("}")


def statement_end(lines: Sequence[str], start: int) -> int | None:
    """Where the statement or item that starts at this line ends, if one does."""
    if lines[start].startswith("}"):
        return None
    depth = 0
    for index in range(start, len(lines)):
        depth += nesting(lines[index])
        if depth <= 0:
            return index + 1
    return None


def source(programs: Sequence[Program]) -> str:
    """One file that runs the programs in turn. Building is what takes time, so they share it."""
    text, depth = [LIBRARY.read_text()], 0
    for program in programs:
        for line in program.lines:
            text.append("  " * (depth - line.startswith("}")) + line)
            depth += nesting(line)
    calls = [f"  case{program.seed}();" for program in programs]
    return "\n".join([*text, "choreo main() {", *calls, "}", ""])
