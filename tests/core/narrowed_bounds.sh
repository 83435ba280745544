#!/usr/bin/env bash
# Shows that the core's tests can fail: narrows one bound at a time, in a copy of the source, and
# expects a failure each time. It takes a few minutes, so it is not part of the test suite.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cp -r "$root"/{CMakeLists.txt,cmake,core,tests} "$copy"
cmake -S "$copy" -B "$copy/build" -G Ninja -DCERTLAT_CORE_ONLY=ON -DCERTLAT_PLAIN=ON \
  -DCMAKE_CXX_FLAGS_RELEASE=-O1 "$@" >/dev/null

build() { cmake --build "$copy/build" --target core_test >/dev/null; }
passes() { "$copy/build/tests/bin/core_test" --gtest_fail_fast --gtest_filter="$1" >/dev/null 2>&1; }

# narrow WHAT FILE OLD NEW TESTS
narrow() {
  local file=$copy/core/$2 text
  text=$(<"$root/core/$2")
  [[ $text == *"$3"* ]] || { echo "$2 no longer has: $3" && exit 1; }
  printf '%s\n' "${text/"$3"/"$4"}" >"$file"
  build
  if passes "$5"; then echo "MISSED: $1" && exit 1; fi
  echo "caught: $1"
  cp "$root/core/$2" "$file"
}

build
passes '*' || { echo "The tests fail as they are" && exit 1; }
backward=certified/backward_gram_schmidt.cpp
narrow "the rounding error, 32 times" $backward '+ 16) * kRoundoff<Real>' '+ 16) / 32 * kRoundoff<Real>' 'Enclosure.*'
narrow "every radius, by 2%" $backward 'kInflation = 1 + 0x1p-20' 'kInflation = 0.98' 'Enclosure.*'
narrow "no second-order term" $backward '/ (1 - row.perturbation)' '' 'Enclosure.*'
narrow "no allowance for underflow" $backward 'kFloor = 0x1p-900' 'kFloor = 0' 'Enclosure.*:Path.*'
narrow "no margin in comparisons" $backward 'kSlop = 0x1p-48' 'kSlop = 0' 'Enclosure.*:Verify.*:Oracle.*'
narrow "the oracle's part, by 2%" $backward 'std::max(slack / error' 'std::max(0.98 * slack / error' 'Enclosure.*'
narrow "a sketch's margin, by a bit" lattice/sketch.cpp '+ 1 > dropped' '> dropped' 'Sketch.*'
narrow "ties settled on a sketch" certified/l2.cpp ' && !generators_.is_sketch();' ';' 'Sketch.*'
narrow "the intervals' radius, by half" certified/interval_gram_schmidt.cpp 'centre - radius' 'centre - radius / 2' 'Enclosure.*'
narrow "the number of primes, by half" arithmetic/determinant.cpp 'kBitsPerPrime + 2' 'kBitsPerPrime / 2 + 1' 'Determinant.*'
narrow "no check of the rank" lattice/same_lattice.cpp '== nonzero_rows' '<= nonzero_rows' 'SameLattice.*'
