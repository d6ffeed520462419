#!/usr/bin/env bash
# Sets lamfork up, then compiles and runs the parallel sum.
set -euo pipefail
cd "$(dirname "$0")/.."

utils/setup.sh "$@"
set -x
build/bin/lamfork build examples/sum.lfk -o build/sum
build/sum
