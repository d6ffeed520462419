#!/usr/bin/env python3
"""Runs `lamfork check` on each program of a test file, and compares the errors with what the file says.

A line `//--- NAME.lfk` starts a program, and `//--- NAME.lfk imported` a file that is only there to be imported.

By default, each program is followed by the whole rendering of its errors, on lines that start with `//>`. To write
those anew, pass --update, or run lit with `--param update=1`.

With --codes, a program instead has `// error: CODE...` on each line that must get errors, and must get no others.
"""

import argparse
import difflib
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

HEADER = re.compile(r"^(//--- (\S+)( imported)?\n)", re.MULTILINE)
ERROR = re.compile(r"^\S+?:(\d+):\d+: error: .* \[([a-z-]+)\]$", re.MULTILINE)


@dataclass
class Section:
    header: str
    name: str
    is_imported: bool
    source: str


def split(text: str) -> tuple[str, list[Section]]:
    preamble, *fields = HEADER.split(re.sub(r"^//>.*\n", "", text, flags=re.MULTILINE))
    groups = (fields[start:start + 4] for start in range(0, len(fields), 4))
    sections = [Section(header, name, bool(mark), body.rstrip("\n") + "\n") for header, name, mark, body in groups]
    return preamble, sections


def check(section: Section, folder: Path) -> str:
    result = subprocess.run(["lamfork", "check", section.name], cwd=folder, capture_output=True, encoding="utf-8")
    if result.returncode != (1 if "error: " in result.stderr else 0):
        sys.exit(f"{section.name}: status {result.returncode}\n{result.stderr}")
    return result.stderr


def compare_codes(section: Section, errors: str) -> bool:
    wanted = [
        f"{number} {code}"
        for number, line in enumerate(section.source.split("\n"), 1)
        for code in line.partition("// error:")[2].split()
    ]
    found = [" ".join(match) for match in ERROR.findall(errors)]
    if found == wanted and ("error: " in errors) == bool(found):
        return True
    print(f"{section.name}: missing {sorted(set(wanted) - set(found))}, extra {sorted(set(found) - set(wanted))}")
    print(errors)
    return False


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    parser.add_argument("--codes", action="store_true")
    parser.add_argument("--update", action="store_true")
    options = parser.parse_args()

    text = options.file.read_text(encoding="utf-8")
    preamble, sections = split(text)
    if len({section.name for section in sections}) != len(sections) or not sections:
        sys.exit("the file needs at least one program, and each needs its own name")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for section in sections:
            (folder / section.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / section.name).write_text(section.source, encoding="utf-8")
        results = [(section, "" if section.is_imported else check(section, folder)) for section in sections]

    if options.codes:
        verdicts = [compare_codes(section, errors) for section, errors in results if not section.is_imported]
        return 0 if all(verdicts) else 1

    actual = preamble + "\n".join(
        section.header + section.source + "".join(f"//> {line}\n" for line in errors.splitlines())
        for section, errors in results
    )
    if options.update:
        options.file.write_text(actual, encoding="utf-8")
        return 0
    sys.stdout.writelines(difflib.unified_diff(text.splitlines(True), actual.splitlines(True), "expected", "actual"))
    return 0 if actual == text else 1


if __name__ == "__main__":
    sys.exit(main())
