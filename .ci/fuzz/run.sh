#!/usr/bin/env bash
# .ci/fuzz/run.sh SECONDS [TARGET...]: fuzzes each target for so long. Needs `cargo install cargo-fuzz`.
# The crate has no unsafe code, so no sanitizer is used, and the stable compiler will do.
set -euo pipefail
cd "$(dirname "$0")"
seconds=${1:?how many seconds for each target?}
shift
for target in ${*:-$(cargo fuzz list --fuzz-dir .)}; do
  mkdir -p "corpus/$target"
  RAYON_NUM_THREADS=1 cargo fuzz run --fuzz-dir . --sanitizer none --codegen-units 16 "$target" "corpus/$target" "seeds/$target" -- \
    -dict=words.dict -max_len=2048 -timeout=10 -max_total_time="$seconds" -print_final_stats=1
done
