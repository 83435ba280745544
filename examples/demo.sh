#!/usr/bin/env bash
# Reduces an ideal through a real server. certlat and certlatd must be on the PATH.
set -euo pipefail

scratch=$(mktemp -d)
certlatd --listen 127.0.0.1:0 --port-file "$scratch/port" >"$scratch/log" 2>&1 &
server=$!
trap 'kill "$server" 2>/dev/null; wait; rm -r "$scratch"' EXIT
until [[ -s $scratch/port ]]; do
  kill -0 "$server" || { cat "$scratch/log" >&2 && exit 1; }
  sleep 0.05
done
address=127.0.0.1:$(<"$scratch/port")

show() {
  printf '\n$ %s\n' "$1"
  (cd "$scratch" && bash -c "$1")
}

cat <<END

certlatd is listening on $address. We will reduce the 20th power of a prime ideal above 11 in
a quintic field. Its inner product is irrational, so the server has to ask the client for it. Two of
the field's real roots agree to 15 digits, so the first answers will be too rough for a proof.
END
show "certlat ideal --server $address --certificate proof.json \\
    --field 'x^5 - 2*(10^6*x - 1)^2' '11^20' 'x - 184251599993639053873'"

cat <<END

Each row is an element, in the basis of the maximal order. Anyone can recheck the proof offline.
END
show "certlat verify --certificate proof.json"
