"""Checks that a Chrome trace is well formed, and lists its tracks and the two ends of each arrow."""

import json
import sys
from pathlib import Path


def main() -> None:
    running: dict[int, str] = {}
    starts: dict[int, str] = {}
    arrows = []
    for event in json.loads(Path(sys.argv[1]).read_text()):
        phase, name = event["ph"], event["name"]
        if name == "thread_name":
            print(f"track: {event['args']['name']}")
        elif phase == "B":
            assert event["tid"] not in running
            running[event["tid"]] = name
        elif phase == "E":
            del running[event["tid"]]
        elif phase == "s":
            starts[event["id"]] = running[event["tid"]]
        elif phase == "f":
            arrows.append(f"{name}: {starts.pop(event['id'])} -> {running[event['tid']]}")
    assert not running and not starts
    print(*sorted(arrows), sep="\n")


if __name__ == "__main__":
    main()
