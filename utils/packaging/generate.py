"""Writes what an installation has under `share`: manual pages, completions and Debian's changelog."""

import argparse
import gzip
from pathlib import Path

from completion import for_bash, for_fish, for_zsh
from help_text import read_help
from manual import manual_page


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(gzip.compress(text.encode(), mtime=0) if path.suffix == ".gz" else text.encode())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("version")
    parser.add_argument("binaries", type=Path, help="the folder of the tools")
    parser.add_argument("output", type=Path)
    parser.add_argument("tools", nargs="+")
    arguments = parser.parse_args()

    for name in arguments.tools:
        tool = arguments.binaries / name
        summary = read_help(tool)
        commands = {command.spelling: read_help(tool, command.spelling) for command in summary.commands}
        page = manual_page(name, arguments.version, summary, commands, arguments.tools)
        write(arguments.output / f"man/man1/{name}.1.gz", page)
        if name == "lamfork":
            write(arguments.output / "bash-completion/completions/lamfork", for_bash(summary, commands))
            write(arguments.output / "zsh/vendor-completions/_lamfork", for_zsh(summary, commands))
            write(arguments.output / "fish/vendor_completions.d/lamfork.fish", for_fish(summary, commands))
    write(arguments.output / "doc/changelog.gz", Path(__file__).with_name("changelog").read_text())


if __name__ == "__main__":
    main()
