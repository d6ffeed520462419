#!/usr/bin/env python3
"""Plays an editor against lamfork-lsp-server, and prints each answer on one line.

The steps are the lines of the given test file that start with `// DO:`. A position is LINE:CHARACTER as the protocol
counts them, and FILE is relative to the current folder.

    open FILE | close FILE | change FILE NEW-TEXT-FILE | link FILE TARGET | show FILE
    symbols FILE | hints FILE | format FILE
    hover | definition | signature | references | fix FILE POSITION           `fix` applies the first quick fix
    complete FILE POSITION [PREFIX]                                          shows the items that start with PREFIX
    rename FILE POSITION NAME                                                applies the edits, on disk if need be
    type FILE                                          sends ever longer beginnings of the file, asking about each
"""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any
from urllib.parse import unquote

SERVER = ["lamfork-lsp-server", "-I", "packages"]
POSITION_METHODS = (
    "hover definition codeAction documentSymbol completion signatureHelp references prepareRename rename inlayHint "
    "formatting"
).split()


def show_range(span: dict[str, dict[str, int]]) -> str:
    return "-".join(f"{span[end]['line']}:{span[end]['character']}" for end in ("start", "end"))


def show_location(location: dict[str, Any]) -> str:
    return f"{Path(unquote(location['uri'])).name} {show_range(location['range'])}"


def show_symbol(symbol: dict[str, Any]) -> str:
    children = "".join(f" ({show_symbol(child)})" for child in symbol.get("children", []))
    return f"{symbol['name']} kind {symbol['kind']} at {show_range(symbol['selectionRange'])}{children}"


def offset_of(text: str, position: dict[str, int]) -> int:
    lines = [*text.splitlines(keepends=True), ""]
    before = lines[position["line"]].encode("utf-16-le")[:2 * position["character"]].decode("utf-16-le")
    return sum(map(len, lines[:position["line"]])) + len(before)


class Refusal(str):
    """The message of an error that the server answers with."""


class Session:
    def __init__(self) -> None:
        self.server = subprocess.Popen(SERVER, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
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
                return message["result"] if "result" in message else Refusal(message["error"]["message"])
            if not self.is_quiet:
                self.print_errors(message["params"])

    @staticmethod
    def print_errors(params: dict[str, Any]) -> None:
        print(f"errors in {Path(unquote(params['uri'])).name}: {len(params['diagnostics'])}")
        for error in params["diagnostics"]:
            code = error["code"] + ", a warning" * (error["severity"] == 2)
            print(f"  {show_range(error['range'])} [{code}] {json.dumps(error['message'])}")
            for note in error.get("relatedInformation", []):
                print(f"    {show_location(note['location'])} {note['message']}")

    def change(self, uri: str, text: str) -> None:
        self.texts[uri] = text
        self.version += 1
        document = {"uri": uri, "version": self.version}
        self.send("textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": text}]})

    def ask_at(self, method: str, uri: str, place: str, **extra: Any) -> Any:
        position = dict(zip(("line", "character"), map(int, place.split(":"))))
        params = {"textDocument": {"uri": uri}, "position": position, "range": {"start": position, "end": position}}
        context = {"diagnostics": [], "includeDeclaration": True}
        answer = self.ask(f"textDocument/{method}", {**params, "context": context, **extra})
        assert "ename" in method or not isinstance(answer, Refusal), answer
        return answer

    def apply_edits(self, uri: str, edits: list[Any]) -> None:
        path = Path(unquote(uri.removeprefix("file://")))
        text = self.texts[uri] if uri in self.texts else path.read_text()
        for edit in sorted(edits, key=lambda edit: -offset_of(text, edit["range"]["start"])):
            start, end = (offset_of(text, edit["range"][side]) for side in ("start", "end"))
            text = text[:start] + edit["newText"] + text[end:]
        if uri in self.texts:
            self.change(uri, text)
        else:
            path.write_text(text)
            self.send("workspace/didChangeWatchedFiles", {"changes": [{"uri": uri, "type": 2}]})

    def apply_fix(self, uri: str, place: str) -> None:
        action = self.ask_at("codeAction", uri, place)[0]
        (edit,) = action["edit"]["changes"][uri]
        self.apply_edits(uri, [edit])
        print(f"{action['kind']}: {action['title']}")
        print(self.texts[uri].splitlines()[edit["range"]["start"]["line"]])

    def rename(self, uri: str, place: str, name: str) -> None:
        answer = self.ask_at("rename", uri, place, newName=name)
        if isinstance(answer, Refusal):
            print("refused:", answer)
            return
        changes = sorted(answer["changes"].items())
        print("renamed:", ", ".join(f"{len(edits)} in {Path(target).name}" for target, edits in changes))
        for target, edits in changes:
            self.apply_edits(target, edits)

    def complete(self, uri: str, place: str, prefix: str = "") -> None:
        items = sorted(self.ask_at("completion", uri, place)["items"], key=lambda item: item["sortText"])
        items = [item for item in items if item["label"].startswith(prefix)]
        print("completions:", *(item["label"] for item in items))
        if len(items) == 1:
            print(f"  {items[0].get('detail')} {json.dumps(items[0].get('documentation', {}).get('value'))}")

    def show_signature(self, uri: str, place: str) -> None:
        if not (answer := self.ask_at("signatureHelp", uri, place)):
            print("no signature")
            return
        (signature,) = answer["signatures"]
        label, parameters = signature["label"], signature["parameters"]
        for parameter in parameters[answer["activeParameter"]:][:1]:
            start, end = parameter["label"]
            label = f"{label[:start]}<{label[start:end]}>{label[end:]}"
        print("signature:", label, *filter(None, [signature.get("documentation")]))

    def type_out(self, uri: str) -> None:
        whole = self.texts[uri]
        self.is_quiet = True
        ends = [token.end() for token in re.finditer(r"\w+|\S", whole)]
        for end in ends:
            self.change(uri, whole[:end])
            line = whole.count("\n", 0, end)
            for method in POSITION_METHODS:
                self.ask_at(method, uri, f"{line}:999", newName="renamed")
        self.is_quiet = False
        print(f"answered after each of {len(ends)} tokens")
        self.change(uri, whole)

    def run(self, verb: str, name: str, argument: str = "", *more: str) -> None:
        uri = Path(name).absolute().as_uri()
        if verb == "link":
            Path(name).symlink_to(argument)
        elif verb == "open":
            self.texts[uri] = Path(name).read_bytes().decode()
            document = {"uri": uri, "languageId": "lamfork", "version": 0, "text": self.texts[uri]}
            self.send("textDocument/didOpen", {"textDocument": document})
        elif verb == "close":
            del self.texts[uri]
            self.send("textDocument/didClose", {"textDocument": {"uri": uri}})
        elif verb == "change":
            self.change(uri, Path(argument).read_bytes().decode())
        elif verb == "fix":
            self.apply_fix(uri, argument)
        elif verb == "show":
            print(self.texts[uri] if uri in self.texts else Path(name).read_text(), end="")
        elif verb == "rename":
            self.rename(uri, argument, *more)
        elif verb == "complete":
            self.complete(uri, argument, *more)
        elif verb == "signature":
            self.show_signature(uri, argument)
        elif verb == "references":
            print("references:", ", ".join(map(show_location, self.ask_at(verb, uri, argument))))
        elif verb == "hints":
            whole = {"start": {"line": 0, "character": 0}, "end": {"line": 9999, "character": 0}}
            for hint in self.ask_at("inlayHint", uri, "0:0", range=whole):
                print(f"hint {hint['position']['line']}:{hint['position']['character']} {hint['label']}")
        elif verb == "format":
            edits = self.ask_at("formatting", uri, "0:0")
            print("not formatted" if edits is None else f"edits: {len(edits)}")
            if edits:
                self.apply_edits(uri, edits)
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
    session.ask("initialize", {"capabilities": {}, "rootUri": Path.cwd().as_uri()})
    for step in re.findall(r"^// DO: (.*)$", Path(sys.argv[1]).read_text(encoding="utf-8"), re.MULTILINE):
        session.run(*step.split())
    session.ask("shutdown", None)
    session.send("exit", None)
    return session.server.wait()


if __name__ == "__main__":
    sys.exit(main())
