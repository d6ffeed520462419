"""Small random changes to a generated program. Most break a typing rule or knowledge of choice."""

import re
from collections.abc import Callable
from random import Random

from program import FIXED, Program, statement_end

NAME = r"\b(?:[A-D]|[pwvSW]\d+)\b"
SET = r"(?:\w+|\{[^}]*\})"


def replace_one(random: Random, line: str, pattern: str, replacement: Callable[[str], str]) -> str:
    matches = list(re.finditer(pattern, line))
    if not matches:
        return line
    found = random.choice(matches)
    return line[: found.start()] + replacement(found[0]) + line[found.end():]


def change_line(random: Random, line: str, earlier: str) -> str:
    def another(pattern: str) -> Callable[[str], str]:
        return lambda old: str(random.choice(re.findall(pattern, earlier)[-12:] or [old]))

    changes: list[tuple[str, Callable[[str], str]]] = [
        (NAME, another(NAME)),
        (r"\bx\d+\b", another(r"\bx\d+\b")),
        (r"\b\d+\b", lambda old: str(int(old) + 1)),
        (rf"notify {SET} from \w+ ", lambda _: ""),
        (rf"(?<=notify ){SET}", another(NAME)),
        (rf" ~> {SET}(?=;)", lambda _: ""),
        (r"(?<=\[)(?:Label|Group|Other)\d|Left|Right", lambda _: "Label0"),
        (r"\beach ", lambda _: ""),
        (r", \w+(?=\})", lambda _: ""),
    ]
    applicable = [change for change in changes if re.search(change[0], line)]
    return replace_one(random, line, *random.choice(applicable)) if applicable else line


def mutate(program: Program, random: Random) -> Program:
    """Changes a line, or drops, repeats or moves a statement."""
    while True:
        lines = list(program.lines)
        start = random.randrange(1, len(lines))
        end = statement_end(lines, start)
        if end is None or lines[start].endswith(FIXED):
            continue
        choice = random.random()
        if choice < 0.6:
            lines[start] = change_line(random, lines[start], "\n".join(lines[:start]))
        elif choice < 0.75:
            del lines[start:end]
        elif choice < 0.85:
            lines[start:start] = lines[start:end]
        elif end < len(lines) and (next_end := statement_end(lines, end)):
            lines[start:next_end] = lines[end:next_end] + lines[start:end]
        if lines != program.lines:
            return Program(program.seed, lines)
