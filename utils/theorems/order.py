"""Checks a binary's output against the order of lines that the language promises.

Two lines come in program order if one location wrote both, or if a chain of messages and forks leads from the first to
the second. The interpreter's trace has those chains. A line takes the first place that they leave it in the output, so
two unordered lines of the same text may take the same place: that can hide a fault, but never invents one.
"""

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from dataclasses import dataclass
from math import inf

EVENT = re.compile(r"^(print|send|select|fork|compute) +([^:\n]+?)(?: -> ([^:\n]+))?(?:: (.*))?$", re.MULTILINE)


@dataclass(frozen=True)
class Line:
    printer: str
    text: str


@dataclass(frozen=True)
class Message:
    """A send, a selection or a fork."""

    sender: str
    recipients: list[str]


@dataclass(frozen=True)
class Risk:
    """A computation at which these locations fail if the program's argument is `case`."""

    case: str
    locations: list[str]


class Order:
    def __init__(self, trace: str, output: str) -> None:
        """Both are of one run of the interpreter, in which no line holds a line break."""
        self.lines = output.splitlines()
        self.events: list[Line | Message | Risk] = []
        texts = iter(self.lines)
        for verb, actors, peers, text in EVENT.findall(trace):
            if verb == "print":
                self.events.append(Line(actors, next(texts)))
            elif verb != "compute":
                self.events.append(Message(actors, peers.split(", ")))
            elif risk := re.match(r"atRisk\((\d+),", text):
                self.events.append(Risk(risk[1], actors.split(", ")))
        assert next(texts, None) is None, "the trace has every line of the output"

    def failing_cases(self) -> list[str]:
        return list(dict.fromkeys(event.case for event in self.events if isinstance(event, Risk)))

    def find_breach(self, output: str, failing_case: str | None = None) -> str | None:
        """What is wrong with the output of a run that ends normally, or that fails as its argument asks."""
        lines = output.splitlines()
        places: dict[str, list[int]] = defaultdict(list)
        for place, text in enumerate(lines):
            places[text].append(place)

        # For each location, the last place of a line that precedes its next step. It is infinite if that step cannot
        # have been taken, because such a line is missing or a location has failed.
        reached: dict[str, float] = defaultdict(lambda: -1)
        unexplained, can_have_failed = Counter(lines), False
        for event in self.events:
            if isinstance(event, Message):
                for recipient in event.recipients:
                    reached[recipient] = max(reached[recipient], reached[event.sender])
            elif isinstance(event, Line):
                after, own = reached[event.printer], places[event.text]
                if (index := bisect_right(own, after)) < len(own):
                    reached[event.printer] = own[index]
                    unexplained[event.text] -= 1
                elif failing_case:
                    reached[event.printer] = inf
                else:
                    problem = f"must come after `{lines[int(after)]}`" if own else "is missing"
                    return f"the line `{event.text}` of {event.printer} {problem}"
            elif event.case == failing_case:
                can_have_failed |= any(reached[location] < inf for location in event.locations)
                reached.update(dict.fromkeys(event.locations, inf))

        if failing_case and not can_have_failed:
            return "a line that precedes the error is missing or out of order"
        if extra := +unexplained:
            return f"the line `{next(iter(extra))}` cannot have been printed there"
        return None
