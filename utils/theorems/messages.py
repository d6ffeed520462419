"""Each location's sequence of messages and forks, from the interpreter's trace and from the runtime's event log.

A thread is named after its parent and its position among that parent's forks, as in `A.0.2`, which does not depend
on the schedule.
"""

import re
from collections import defaultdict

from scope import DECLARED

# What a location does: "send", "recv" or "fork", and the other location.
Action = tuple[str, str]


def name_threads(roots: dict[str, str], children: dict[str, list[str]]) -> dict[str, str]:
    names, pending = dict(roots), list(roots)
    while pending:
        parent = pending.pop()
        for position, child in enumerate(children.get(parent, [])):
            names[child] = f"{names[parent]}.{position}"
            pending.append(child)
    return names


def read_trace(trace: str) -> dict[str, list[set[Action]]]:
    """The actions of one step are a set, since the language does not order the recipients of a send."""
    steps: dict[str, list[list[Action]]] = defaultdict(list)
    children: dict[str, list[str]] = defaultdict(list)
    for verb, actor, peers in re.findall(r"^(send|select|fork) +(\S+) -> ([^:\n]+)", trace, re.MULTILINE):
        if verb == "fork":
            children[actor].append(peers)
            steps[actor].append([("fork", peers)])
            continue
        steps[actor].append([("send", peer) for peer in peers.split(", ")])
        for peer in peers.split(", "):
            steps[peer].append([("recv", actor)])
    names = name_threads({name.text: name.text for name in DECLARED}, children)
    return {names[who]: [{(verb, names[peer]) for verb, peer in step} for step in own] for who, own in steps.items()}


def read_log(log: str) -> dict[str, list[Action]]:
    actions: dict[str, list[Action]] = defaultdict(list)
    for line in log.splitlines():
        who, verb, peer = line.split()
        actions[who].append((verb, peer))
    children = {who: [peer for verb, peer in own if verb == "fork"] for who, own in actions.items()}
    names = name_threads({str(index + 1): name.text for index, name in enumerate(DECLARED)}, children)
    return {
        names.get(who, who): [(verb, names.get(peer, peer)) for verb, peer in own] for who, own in actions.items()
    }


def first_difference(expected: dict[str, list[set[Action]]], actual: dict[str, list[Action]]) -> str | None:
    for who in sorted({*expected, *actual}):
        done, position = actual.get(who, []), 0
        for step in expected.get(who, []):
            taken = done[position:position + len(step)]
            if set(taken) != step:
                return f"action {position} of {who} should be {sorted(step)}, but is {taken}"
            position += len(step)
        if position < len(done):
            return f"action {position} of {who} is {done[position]}, after it should have ended"
    return None
