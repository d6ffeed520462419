#!/usr/bin/env bash
# Runs one of the linters over the whole tree, or all of them. clang-tidy needs a finished build.
set -euo pipefail
cd "$(dirname "$0")/.."

# Runs a command on the project's files that match a pattern.
on_files() {
  local pattern=$1
  shift
  git ls-files -z --cached --others --exclude-standard | grep -zP "$pattern" | xargs -0 -r "$@"
}

lint() {
  case $1 in
    clang-format) on_files '\.(c|cpp|h)$' clang-format-22 --dry-run --Werror ;;
    # The library example needs a header that only its own build writes.
    clang-tidy) on_files '^(?!examples/library/).*\.cpp$' -n 1 -P "$(nproc)" clang-tidy-22 -p build --quiet ;;
    flake8) on_files '\.py$' flake8 ;;
    mypy)
      # A folder at a time, because scripts in different folders may share a name.
      on_files '^utils/.*\.py$' dirname | sort --unique | xargs -n 1 mypy --strict --cache-dir build/mypy
      ;;
    shellcheck) on_files '\.sh$|^\.ci/run$' shellcheck ;;
    *)
      echo "usage: $0 [clang-format|clang-tidy|flake8|mypy|shellcheck]..." >&2
      return 2
      ;;
  esac
}

(($# > 0)) || set -- clang-format flake8 mypy shellcheck clang-tidy
for linter in "$@"; do
  lint "$linter"
done
