#!/usr/bin/env python3
"""Formats many files, and checks that each keeps its tokens and comments and is left alone by a second run.

    round_trip.py ROOT project | ROOT COUNT

`project` takes the project's own files. A number takes that many random programs. Each file is tried as it is, and with
comments and line breaks put in at random. Equal tokens make equal trees; for a sample, the IR is compared too.
"""

import re
import subprocess
import sys
from pathlib import Path
from random import Random

ROOT = Path(sys.argv[1])
sys.path.insert(0, str(ROOT / "utils" / "theorems"))

from generator import generate  # noqa: E402
from program import Program, source  # noqa: E402

COMMENT = r"//[^\n]*|/\*.*?\*/"
NUMBER = r"0x\w+|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][-+]?\d[\d_]*)?"
OPERATOR = r"(?:<<|>>|\+\+|[-+*/%&|^=!<>])=|\.\.|::|[-=~]>|<<|>>|&&|\|\||\+\+"
TOKEN = re.compile(rf"{COMMENT}|{NUMBER}|\w+|'(?:\\u{{\w+}}|\\?.)'|{OPERATOR}|\S", re.DOTALL)
NOISE = ["\n", "\n\n\n", "\r\n", "\t ", " /* # */ ", " // #\n", "\n// #  \n", "\n\n/* # */", " /* #\n # */ ", " /**/\n"]


def token_end(text, start):
    if text[start] != '"':
        return TOKEN.match(text, start).end()
    at = start + 1
    while text[at] != '"':
        depth = text.startswith("\\(", at)
        at += 2 if text[at] == "\\" else 1
        while depth:
            at = TOKEN.search(text, at).start()
            depth += (text[at] == "(") - (text[at] == ")")
            at = token_end(text, at)
    return at + 1


def spans(text):
    at = 0
    while found := TOKEN.search(text, at):
        at = token_end(text, found.start())
        yield found.start(), at


def contents(path):
    """The comments, and the tokens without the commas that may come and go."""
    text = read(path)
    words = [text[start:end] for start, end in spans(text)]
    comments = [re.sub(r"(?m)\s+?$", "", word) for word in words if word[:2] in ("//", "/*")]
    code = "\0".join(word for word in words if word[:2] not in ("//", "/*")).replace("||", "|\0|")
    return comments, re.sub(r"\0,(?=\0[)\]};|])|(?<=})\0,", "", code)


def read(path):
    return path.read_bytes().decode("utf-8-sig")


def disturb(text, random):
    rate, pieces, copied = random.choice([0.01, 0.05, 0.3]), [], 0
    for start, _ in spans(text):
        if random.random() < rate:
            pieces += [text[copied:start], random.choice(NOISE).replace("#", f"c{start}")]
            copied = start
    return "".join(pieces) + text[copied:]


def run(*command):
    return subprocess.run(command, capture_output=True, text=True, errors="replace")


def ir(path):
    result = run("lamfork-translate", "--import-lamfork", "--mlir-print-debuginfo=false", path)
    assert result.returncode == 0, result.stderr
    return result.stdout


def project_files():
    folders = ["examples", "runtime", "test", "utils"]
    paths = sorted(path for folder in folders for path in (ROOT / folder).rglob("*.lfk"))
    rejected = set(re.findall(r"(?m)^(/.*?\.lfk):\d+:\d+: error: ", run("lamfork", "fmt", "--check", *paths).stderr))
    for path in rejected:
        assert run("lamfork", "check", path).returncode == 1, f"{path} is valid, and cannot be formatted"
    return {"-".join(path.relative_to(ROOT).parts): read(path) for path in paths if str(path) not in rejected}


def random_files(count):
    return {f"seed-{seed}.lfk": source([Program(seed, generate(seed))]) for seed in range(count)}


def main():
    is_project = sys.argv[2] == "project"
    texts = project_files() if is_project else random_files(int(sys.argv[2]))
    disturbed = {f"disturbed-{name}": disturb(text, Random(name)) for name, text in texts.items()}
    files = {Path(name): text for name, text in (texts | disturbed if is_project else disturbed).items()}
    # The copies of the prelude's files may use its syntax only beside this one.
    Path("prelude.lfk").touch()
    for path, text in files.items():
        path.write_bytes(text.encode())
    whole = [name for name, text in texts.items() if "choreo main" in text and "import " not in text]
    sample = [Path(f"disturbed-{name}") for name in whole if re.match(r"examples-|seed-\d*0\.", name)]
    before = {path: contents(path) for path in files}, {path: ir(path) for path in sample}

    result = run("lamfork", "fmt", *files)
    assert result.returncode == 0, result.stderr
    for path in files:
        assert contents(path) == before[0][path], f"{path} has other tokens or comments"
    for path in sample:
        assert ir(path) == before[1][path], f"{path} has another IR"
    result = run("lamfork", "fmt", "--check", *files)
    assert result.returncode == 0, f"a second run changes {result.stdout}"
    print(len(texts), "files keep their contents and settle")


main()
