#!/usr/bin/env bash
# Installs those Debian packages of the given lists that are missing, and says which.
set -euo pipefail

missing=()
while read -r package; do
  if [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
    missing+=("$package")
  fi
done < <(grep --no-filename --invert-match -E '^(#|$)' "$@" | sort --unique)

if ((${#missing[@]} == 0)); then
  echo "No packages are missing."
  exit
fi

echo "Installing: ${missing[*]}"
as_root=()
if ((EUID != 0)); then
  if ! command -v sudo >/dev/null; then
    echo "error: that needs root, and sudo is not installed" >&2
    exit 1
  fi
  as_root=(sudo)
fi
"${as_root[@]}" apt-get update --quiet
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install --quiet --yes --no-install-recommends "${missing[@]}"
