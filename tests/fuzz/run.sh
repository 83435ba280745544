#!/usr/bin/env bash
# Usage: tests/fuzz/run.sh matrix|expression|certificate [SECONDS]
# Fuzzes one reader under ASan and UBSan. Needs the packages clang and libclang-rt-dev.
# The corpus, and any input that fails, stay in build/fuzz.
set -euo pipefail
reader=${1:?name a reader: matrix, expression or certificate}
cd "$(dirname "$0")/../.."

cmake -S . -B build/fuzz -G Ninja -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ \
  -DCMAKE_CXX_FLAGS_RELEASE=-O1 -DCERTLAT_PLAIN=ON \
  -DCERTLAT_SANITIZE=address,undefined,fuzzer-no-link >/dev/null
cmake --build build/fuzz --target "${reader}_fuzzer" --parallel "$(nproc)"

case $reader in
  certificate) seeds=tests/input/samples length=2048 ;;
  *) seeds=tests/fuzz/seeds/$reader length=256 ;;
esac
mkdir -p "build/fuzz/corpus/$reader"
exec "build/fuzz/bin/${reader}_fuzzer" "build/fuzz/corpus/$reader" "$seeds" \
  -dict=tests/fuzz/tokens.dict -max_len="$length" -max_total_time="${2:-600}" -timeout=60 \
  -artifact_prefix="build/fuzz/$reader-" -print_final_stats=1
