#!/usr/bin/env bash
# Sets lamfork up and runs all tests. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

utils/setup.sh "$@"
cmake --build build --target check
