#!/usr/bin/env bash
# Times a library from C++ and from Python, on two workers. PYTHON names an interpreter that has NumPy.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
build=$here/../../../build
out=$build/benchmarks/library
mkdir -p "$out"

"$build/bin/lamfork" build --cpu=native --library=shared "$here/kernels.lfk" -o "$out/libkernels.so" \
  --python="$out/kernels.py"
clang++-22 -O2 -std=c++20 "$here/calls.cpp" "$out/libkernels.so" -Wl,-rpath,"$out" -ltbb -o "$out/calls"
export LAMFORK_WORKERS=2
"$out/calls"
PYTHONPATH=$out "${PYTHON:-/usr/bin/python3}" "$here/arrays.py"
