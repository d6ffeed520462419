"""Runs the programs and commands in Markdown pages. Each page gets a fresh folder, which has `examples`.

    ```lamfork             must pass `lamfork check`; a `main` is added if it has none
    ```lamfork NAME.lfk    is saved under that name, for the commands that follow
    ```lamfork error=CODE  must be rejected with that code
    ```output              what the program in the block before it prints
    ```console             each `$ COMMAND` is run by bash, and must print the lines below it, where `...` stands
                           for any text; it must succeed unless those lines have `error`
    ```mlir                must be read by lamfork-opt
    ```LANGUAGE NAME.EXT   is saved under that name
    ```LANGUAGE fragment   is not run, like a block in any other language

The tools are taken from the PATH.
"""

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SECONDS_PER_COMMAND = 300


@dataclass(frozen=True)
class Block:
    line: int
    language: str
    tag: str
    text: str


class Failure(Exception):
    pass


def read_blocks(page: Path) -> Iterator[Block]:
    text = page.read_text(encoding="utf-8")
    for found in re.finditer(r"^( *)```(\S*) *(.*)\n((?:.*\n)*?)\1```$", text, re.MULTILINE):
        body = re.sub(f"^{found[1]}", "", found[4], flags=re.MULTILINE)
        yield Block(text.count("\n", 0, found.start()) + 1, found[2], found[3], body)


def matches(wanted: str, got: str) -> bool:
    parts = re.split(r"^\.\.\.\n|\.\.\.", wanted, flags=re.MULTILINE)
    return bool(re.fullmatch(".*".join(map(re.escape, parts)), got, re.DOTALL))


class Reader:
    """Does what a reader of one page would do, block by block."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.last_program = ""
        (folder / "examples").symlink_to(ROOT / "examples")

    def expect(self, command: str, wanted: str, may_fail: bool = False) -> None:
        result = subprocess.run(
            ["bash", "-c", command],
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=SECONDS_PER_COMMAND,
        )
        if not matches(wanted, result.stdout) or (result.returncode != 0 and not may_fail):
            raise Failure(f"`{command}` ended with status {result.returncode} and printed:\n{result.stdout[:4000]}")

    def save(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def check_program(self, block: Block) -> None:
        text = block.text
        if not re.search(r"\bchoreo main\b", text):
            text += "" if re.search(r"^locations\b", text, re.MULTILINE) else "locations Main;\n"
            text += "choreo main() {}\n"
        self.last_program = self.save("example.lfk", text)
        if code := re.fullmatch(r"error=(\S+)", block.tag):
            self.expect("lamfork check example.lfk", f"example.lfk:...: error: ... [{code[1]}]\n...", may_fail=True)
        else:
            self.expect("lamfork check example.lfk", "")

    def run_session(self, text: str) -> None:
        for step in re.finditer(r"^\$ ((?:.*[\\|]\n)*.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
            self.expect(step[1], step[2], may_fail="error" in step[2])

    def follow(self, block: Block) -> None:
        if block.tag == "fragment":
            return
        if re.fullmatch(r"[\w-]+\.\w+", block.tag):
            self.last_program = self.save(block.tag, block.text)
        elif block.language == "lamfork":
            self.check_program(block)
        elif block.language == "output":
            self.expect(f"lamfork run {self.last_program}", block.text, may_fail="error" in block.text)
        elif block.language == "console":
            self.run_session(block.text)
        elif block.language == "mlir":
            self.expect(f"lamfork-opt {self.save('example.mlir', block.text)} -o /dev/null", "")


def main() -> int:
    paths = [Path(argument) for argument in sys.argv[1:]]
    failures = 0
    for page in [page for path in paths for page in (sorted(path.rglob("*.md")) if path.is_dir() else [path])]:
        with tempfile.TemporaryDirectory() as folder:
            reader = Reader(Path(folder))
            for block in read_blocks(page):
                try:
                    reader.follow(block)
                except (Failure, subprocess.TimeoutExpired) as failure:
                    print(f"{page}:{block.line}: {failure}", file=sys.stderr)
                    failures += 1
    return 1 if failures or not paths else 0


if __name__ == "__main__":
    sys.exit(main())
