#!/usr/bin/env bash
# Installs what is missing and builds lamfork into build/. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

utils/install-packages.sh utils/packages.txt
cmake -B build -G Ninja "$@"
cmake --build build --parallel "$(nproc)"
