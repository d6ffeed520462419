"""Writes the completion of `lamfork` for each shell."""

from shlex import quote

from help_text import Entry, Help


def words(options: list[Entry]) -> str:
    return quote(" ".join(option.flag for option in options))


def for_bash(summary: Help, commands: dict[str, Help]) -> str:
    choices = {option.flag[:-1]: option.choices for details in commands.values() for option in details.options}
    cases = [f"      {flag}) words={quote(' '.join(values))} ;;" for flag, values in choices.items() if values]
    options = [f"      {command}) words={words(details.options)} ;;" for command, details in commands.items()]
    return "\n".join([
        "# Where this offers nothing, bash completes file names.",
        "_lamfork() {",
        "  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words=",
        "  # Bash makes `=` a word of its own.",
        "  [[ $current == = ]] && current=",
        "  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}",
        "  if ((COMP_CWORD == 1)); then",
        f"    words={words(summary.commands + summary.options)}",
        "  elif [[ $current == -* ]]; then",
        "    case ${COMP_WORDS[1]} in", *options, "    esac",
        "  else",
        "    case $previous in", *cases, "    esac",
        "  fi",
        '  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")',
        "  if [[ ${COMPREPLY[0]-} == *= || ${COMPREPLY[0]-} == -O ]]; then compopt -o nospace 2>/dev/null; fi",
        "  return 0",
        "}",
        "complete -o default -F _lamfork lamfork\n",
    ])


def zsh_option(option: Entry) -> str:
    text = option.text.replace("[", r"\[").replace("]", r"\]").replace(":", r"\:")
    if not option.takes_value:
        return quote(f"{option.flag}[{text}]")
    joined = "" if option.flag.endswith("=") else "+"
    action = f"({' '.join(option.choices)})" if option.choices else "_files"
    return quote(f"*{option.flag}{joined}[{text}]:value:{action}")


def for_zsh(summary: Help, commands: dict[str, Help]) -> str:
    first = " ".join(quote(f"{entry.flag}:{entry.text}") for entry in summary.commands + summary.options)
    lines = ["#compdef lamfork", "if ((CURRENT == 2)); then", f"  local -a first=({first})"]
    lines += ["  _describe command first", "  return", "fi", "shift words", "((CURRENT--))", "case $words[1] in"]
    for command, details in commands.items():
        lines.append(f"  {command}) _arguments {' '.join(map(zsh_option, details.options))} '*:file:_files' ;;")
    return "\n".join([*lines, "esac\n"])


def for_fish(summary: Help, commands: dict[str, Help]) -> str:
    lines = [f"-n __fish_use_subcommand -f -a {entry.flag} -d {quote(entry.text)}" for entry in summary.commands]
    for command, details in commands.items():
        for option in details.options:
            kind = "-l" if option.flag.startswith("--") else "-s"
            value = f" -x -a {quote(' '.join(option.choices))}" if option.choices else " -r" * option.takes_value
            condition = quote(f"__fish_seen_subcommand_from {command}")
            lines.append(f"-n {condition} {kind} {option.flag.strip('-=')}{value} -d {quote(option.text)}")
    return "".join(f"complete -c lamfork {line}\n" for line in lines)
