"""Makes a failing program smaller for as long as it fails in the same way."""

import re
from collections.abc import Callable, Iterator, Sequence

from program import FIXED, Program, statement_end


def simplifications(lines: Sequence[str], start: int) -> Iterator[list[str]]:
    """The program without the statement at `start`, and with a plain value in place of its block or call."""
    end = statement_end(lines, start)
    if end is None or (lines[start].endswith(FIXED) and re.match(r"i\d+ = ", lines[start])):
        return
    yield [*lines[:start], *lines[end:]]
    head = re.match(r"(let|var) \w+: Int@\w+ = |var sum\d+ = \w+\.", lines[start])
    if head and lines[start] != f"{head[0]}1;":
        yield [*lines[:start], f"{head[0]}1;", *lines[end:]]


def shrink(program: Program, still_fails: Callable[[Program], bool]) -> Program:
    """Works from the end, so that the uses of a name go before its definition."""
    lines, changed = list(program.lines), True
    while changed:
        changed = False
        for start in reversed(range(len(lines))):
            for smaller in simplifications(lines, start):
                if still_fails(Program(program.seed, smaller)):
                    lines, changed = smaller, True
                    break
    return Program(program.seed, lines)
