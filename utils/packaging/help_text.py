"""Reads what a tool's `--help` says."""

import re
import subprocess
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Entry:
    """An option as it is written, such as `-o OUT`, or a command."""

    spelling: str
    text: str

    @property
    def flag(self) -> str:
        """What to type before the value: `-o`, `-O` or `--emit=`."""
        found = re.match(r"--[\w-]+=?|-\w", self.spelling)
        return found[0] if found else self.spelling

    @property
    def takes_value(self) -> bool:
        return self.flag != self.spelling

    @property
    def choices(self) -> list[str]:
        """The values, if the text lists them."""
        words = re.findall(r"`(\w+)`", self.text)
        return words if self.takes_value and len(words) > 1 else []


@dataclass
class Help:
    overview: str = ""
    usage: str = ""
    commands: list[Entry] = field(default_factory=list)
    options: list[Entry] = field(default_factory=list)


def split_entry(line: str, column: int) -> Entry:
    """LLVM's own tools put a dash before the text, and `lamfork` starts it in one column."""
    if found := re.fullmatch(r" *(\S+(?: <\w+>)?) +- +(.*)", line):
        return Entry(found[1], found[2])
    if len(line) > column and line[column - 1] == " ":
        return Entry(line[:column].strip(), line[column:])
    return Entry(line.strip(), "")


def read_help(tool: Path, *command: str) -> Help:
    text = subprocess.run([tool, *command, "--help"], check=True, capture_output=True, text=True).stdout
    help_line = re.search(r"(?m)^ +--help +", text)
    column = len(help_line[0]) if help_line else 0
    result = Help()
    section = ""
    for line in text.splitlines():
        if heading := re.match(r"([A-Z]+): *(.*)", line):
            section = heading[1]
            result.overview = heading[2] if section == "OVERVIEW" else result.overview
            result.usage = heading[2] if section == "USAGE" else result.usage
        elif section == "COMMANDS" and line.strip():
            result.commands.append(Entry(*line.split(maxsplit=1)))
        elif section == "OPTIONS" and re.match(r" {2,6}--?\w", line):
            result.options.append(split_entry(line, column))
        elif section == "OPTIONS" and line.startswith(" " * column) and result.options and not result.options[-1].text:
            result.options[-1].text = line.strip()
    return result
