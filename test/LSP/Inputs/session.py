#!/usr/bin/env python3
"""Plays an editor against lamfork-lsp-server, and prints each answer on one line.

The steps are the lines of the given test file that start with `// DO:`. A position is LINE:CHARACTER as the protocol
counts them, and FILE is relative to the current folder.

    open FILE | close FILE | change FILE NEW-TEXT-FILE | symbols FILE | link FILE TARGET
    hover FILE POSITION | definition FILE POSITION | fix FILE POSITION      `fix` applies the first quick fix
    type FILE                                          sends ever longer beginnings of the file, asking about each
"""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any
from urllib.parse import unquote


def show_range(span: dict[str, dict[str, int]]) -> str:
    return "-".join(f"{span[end]['line']}:{span[end]['character']}" for end in ("start", "end"))


def show_location(location: dict[str, Any]) -> str:
    return f"{Path(unquote(location['uri'])).name} {show_range(location['range'])}"


def show_symbol(symbol: dict[str, Any]) -> str:
    children = "".join(f" ({show_symbol(child)})" for child in symbol.get("children", []))
    return f"{symbol['name']} kind {symbol['kind']} at {show_range(symbol['selectionRange'])}{children}"


def offset_of(text: str, position: dict[str, int]) -> int:
    lines = text.splitlines(keepends=True)
    before = lines[position["line"]].encode("utf-16-le")[:2 * position["character"]].decode("utf-16-le")
    return sum(map(len, lines[:position["line"]])) + len(before)


class Session:
    def __init__(self) -> None:
        self.server = subprocess.Popen(["lamfork-lsp-server"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.texts: dict[str, str] = {}
        self.version = 0
        self.is_quiet = False

    def send(self, method: str, params: Any, **extra: Any) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **extra}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def ask(self, method: str, params: Any) -> Any:
        """Sends a request, and prints the errors that are published before its answer."""
        assert self.server.stdout
        self.send(method, params, id=1)
        while True:
            length = int(self.server.stdout.readline().split()[1])
            self.server.stdout.readline()
            message = json.loads(self.server.stdout.read(length))
            if "id" in message:
                return message["result"]
            if not self.is_quiet:
                self.print_errors(message["params"])

    @staticmethod
    def print_errors(params: dict[str, Any]) -> None:
        print(f"errors in {Path(unquote(params['uri'])).name}: {len(params['diagnostics'])}")
        for error in params["diagnostics"]:
            print(f"  {show_range(error['range'])} [{error['code']}] {json.dumps(error['message'])}")
            for note in error.get("relatedInformation", []):
                print(f"    {show_location(note['location'])} {note['message']}")

    def change(self, uri: str, text: str) -> None:
        self.texts[uri] = text
        self.version += 1
        document = {"uri": uri, "version": self.version}
        self.send("textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": text}]})

    def ask_at(self, method: str, uri: str, place: str) -> Any:
        position = dict(zip(("line", "character"), map(int, place.split(":"))))
        span = {"start": position, "end": position}
        params = {"textDocument": {"uri": uri}, "position": position, "range": span, "context": {"diagnostics": []}}
        return self.ask(f"textDocument/{method}", params)

    def apply_fix(self, uri: str, place: str) -> None:
        action = self.ask_at("codeAction", uri, place)[0]
        (edit,) = action["edit"]["changes"][uri]
        text = self.texts[uri]
        start, end = (offset_of(text, edit["range"][side]) for side in ("start", "end"))
        self.change(uri, text[:start] + edit["newText"] + text[end:])
        print(f"{action['kind']}: {action['title']}")
        print(self.texts[uri].splitlines()[edit["range"]["start"]["line"]])

    def type_out(self, uri: str) -> None:
        whole = self.texts[uri]
        self.is_quiet = True
        ends = [token.end() for token in re.finditer(r"\w+|\S", whole)]
        for end in ends:
            self.change(uri, whole[:end])
            line = whole.count("\n", 0, end)
            for method in ("hover", "definition", "codeAction", "documentSymbol"):
                self.ask_at(method, uri, f"{line}:999")
        self.is_quiet = False
        print(f"answered after each of {len(ends)} tokens")
        self.change(uri, whole)

    def run(self, verb: str, name: str, argument: str = "") -> None:
        uri = Path(name).absolute().as_uri()
        if verb == "link":
            Path(name).symlink_to(argument)
        elif verb == "open":
            self.texts[uri] = Path(name).read_bytes().decode()
            document = {"uri": uri, "languageId": "lamfork", "version": 0, "text": self.texts[uri]}
            self.send("textDocument/didOpen", {"textDocument": document})
        elif verb == "close":
            self.send("textDocument/didClose", {"textDocument": {"uri": uri}})
        elif verb == "change":
            self.change(uri, Path(argument).read_bytes().decode())
        elif verb == "fix":
            self.apply_fix(uri, argument)
        elif verb == "type":
            self.type_out(uri)
        elif verb == "symbols":
            for symbol in self.ask_at("documentSymbol", uri, "0:0"):
                print(show_symbol(symbol))
        elif verb == "definition":
            print("definition:", *map(show_location, self.ask_at(verb, uri, argument)))
        elif hover := self.ask_at(verb, uri, argument):
            print(f"hover {show_range(hover['range'])}: {json.dumps(hover['contents']['value'])}")
        else:
            print("no hover")
        # The server skips texts that are outdated, and a request makes it catch up.
        self.ask("textDocument/documentSymbol", {"textDocument": {"uri": uri}})


def main() -> int:
    session = Session()
    session.ask("initialize", {"capabilities": {}})
    for step in re.findall(r"^// DO: (.*)$", Path(sys.argv[1]).read_text(encoding="utf-8"), re.MULTILINE):
        session.run(*step.split())
    session.ask("shutdown", None)
    session.send("exit", None)
    return session.server.wait()


if __name__ == "__main__":
    sys.exit(main())
