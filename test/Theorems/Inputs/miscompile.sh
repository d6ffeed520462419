#!/usr/bin/env bash
# Stands in for lamfork, but applies the sed script in CHANGE to a source before it builds it.
set -euo pipefail

if [[ $1 == build ]]; then
  sed "$CHANGE" "$3" >"$3.changed.lfk"
  exec lamfork build "$2" "$3.changed.lfk" "${@:4}"
fi
exec lamfork "$@"
