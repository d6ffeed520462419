"""Writes a manual page in roff."""

import re

from help_text import Entry, Help


def escape(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-")
    return r"\&" + re.sub(r"`([^`]*)`", r"\\fB\1\\fR", text)


def list_entries(entries: list[Entry]) -> list[str]:
    return [line for entry in entries for line in (".TP", escape(f"`{entry.spelling}`"), escape(entry.text))]


def manual_page(name: str, version: str, summary: Help, commands: dict[str, Help], tools: list[str]) -> str:
    lines = [f'.TH {name.upper()} 1 "" "lamfork {version}" "User Commands"', ".ad l", ".nh"]
    lines += [".SH NAME", rf"{name} \- {summary.overview}", ".SH SYNOPSIS", escape(summary.usage)]
    lines += [".SH OPTIONS", *list_entries(summary.options)]
    if commands:
        lines.append(".SH COMMANDS")
    for command, details in commands.items():
        lines += [f".SS {command}", escape(details.usage), ".PP", escape(details.overview + ".")]
        lines += list_entries([option for option in details.options if option.flag != "--help"])
    lines += [".SH SEE ALSO", ", ".join(escape(f"`{tool}`(1)") for tool in tools if tool != name)]
    lines += [".PP", escape("The language and the tools are described in `share/doc/lamfork/docs`, under the prefix.")]
    return "\n".join(lines) + "\n"
