#!/usr/bin/env bash
# Fuzzes the parser, the checker and the formatter: utils/fuzz.sh [SECONDS [LIBFUZZER OPTION]...]
# The corpus grows in build-fuzz/corpus, and an input that fails is saved in build-fuzz/findings.
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=${1:-900}
out=build-fuzz

cmake -B $out -G Ninja -DLAMFORK_FUZZ=ON -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE="-O1 -gline-tables-only" >/dev/null
cmake --build $out --target lamfork-fuzzer --parallel "$(nproc)"

# The seeds are the project's own programs without their comments, and the dictionary is the language's tokens.
mkdir -p $out/corpus $out/findings
find test examples -name '*.lfk' -size -32k -print0 | while IFS= read -r -d '' file; do
  sed '/^ *\/\//d' "$file" >"$out/corpus/${file//\//-}"
done
{
  sed -nE 's/^(KEYWORD|PUNCTUATION)\(\w+, (".*")\)$/\2/p' include/lamfork/Syntax/Tokens.def
  printf '"%s"\n' loc locset anyset from Loc LocSet Int Float Bool String Array Map Some None panic toSet members
  printf '"%s"\n' as each @each export number UInt8 UInt64 Int32 Float32 .0 .1.0 '.fork(2)' '[..1]' '/* c */' '// c\x0A'
  printf '"%s"\n' ranks gather scatter exchange shift rotate allReduce setAt '\\(' 'import \"sets.lfk\" as s;' s::
} >$out/tokens.dict

# With its defaults, AddressSanitizer spends more time on fresh pages and stack traces than the front end on its work.
export ASAN_OPTIONS=${ASAN_OPTIONS-quarantine_size_mb=16:malloc_context_size=2:allocator_release_to_os_interval_ms=-1}
# The compiler itself runs on a stack of this size.
ulimit -s 1048576
exec $out/bin/lamfork-fuzzer -max_total_time="$seconds" -max_len=4096 -timeout=20 -dict=$out/tokens.dict \
  -artifact_prefix=$out/findings/ "${@:2}" $out/corpus
