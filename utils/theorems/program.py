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
    def has_known_messages(self) -> bool:
        """The trace lacks the threads of a local call, and may order those of different forks in another way."""
        return not any(re.search(r"\bpar[A-Z]\w*\(|\binAnyOrder\b", line) for line in self.lines)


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


def is_in_main(seed: int) -> bool:
    """Whether the program is written into `main`, where the optimiser knows which lines came before."""
    return seed % 5 == 0


def source(programs: Sequence[Program]) -> str:
    """One file that runs the programs in turn. Building is what takes time, so they share it."""
    items: list[str] = []
    main: list[str] = []
    for program in programs:
        lines, name = program.lines, f"case{program.seed}()"
        start = next((index for index, line in enumerate(lines) if line.startswith(f"choreo {name}")), None)
        if is_in_main(program.seed) and start is not None and (end := statement_end(lines, start)):
            items += [*lines[:start], *lines[end:]]
            main += ["{", *lines[start + 1:end]]
        else:
            items += lines
            main.append(f"{name};")
    text, depth = [LIBRARY.read_text()], 0
    for line in [*items, "choreo main() {", *main, "}", ""]:
        text.append("  " * (depth - line.startswith("}")) + line)
        depth += nesting(line)
    return "\n".join(text)
