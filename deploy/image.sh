#!/usr/bin/env bash
# Usage: deploy/image.sh [BUILD_DIR]
#
# Builds deploy/Dockerfile with buildah, as root and with no container engine. It starts the server
# from the image on loopback, runs the image's health check, and reduces an ideal against it with
# BUILD_DIR/bin/certlat. The image is left in BUILD_DIR/certlat-image.tar, for `docker load`.
#
# BASE names the base image. Without it, debootstrap makes one from this machine's Debian mirror.
set -euo pipefail
cd "$(dirname "$0")/.."

build_dir=$(realpath "${1:-build}")
scratch=$(mktemp -d /var/tmp/certlat-image.XXXXXX)
server_id=
export BUILDAH_ISOLATION=chroot BUILDAH_FORMAT=docker # The OCI format has no health check.

# The script's own store, so that it leaves nothing in the machine's.
buildah=(buildah --storage-driver vfs --root "$scratch/store" --runroot "$scratch/run")

clean_up() {
  if [[ -n $server_id ]] && kill "$server_id" 2>/dev/null; then wait; fi
  rm -rf --one-file-system "$scratch"
}
trap clean_up EXIT

make_base() {
  local mirror container
  # shellcheck disable=SC2016 # The variable is apt's.
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Codename: bookworm' | sed -n 1p)
  debootstrap --variant=minbase bookworm "$scratch/base" ${mirror:+"$mirror"} >"$scratch/log" ||
    { cat "$scratch/log" && exit 1; }
  rm -rf "$scratch"/base/var/cache/apt/archives/*.deb "$scratch"/base/var/lib/apt/lists/*
  container=$("${buildah[@]}" from scratch)
  "${buildah[@]}" add -q "$container" "$scratch/base" / >/dev/null
  "${buildah[@]}" config --env PATH=/usr/sbin:/usr/bin:/sbin:/bin "$container"
  "${buildah[@]}" commit -q --rm "$container" "$BASE" >/dev/null
}

if [[ -z ${BASE:-} ]]; then
  echo "== Making a Debian 12 base"
  BASE=localhost/certlat-base
  make_base
fi

echo "== Building the image"
"${buildah[@]}" bud --build-arg "BASE=$BASE" -f deploy/Dockerfile -t localhost/certlat .
rm -f "$build_dir/certlat-image.tar"
"${buildah[@]}" push -q localhost/certlat "docker-archive:$build_dir/certlat-image.tar:certlat:latest"

echo "== Starting the server from it"
container=$("${buildah[@]}" from --pull-never localhost/certlat)
inspect() { "${buildah[@]}" inspect --type image --format "$1" localhost/certlat; }
inside() { "${buildah[@]}" run --env "CERTLATD_LISTEN=$address" "$container" -- "$@"; }

CERTLAT_TOKEN=$(od -An -N16 -tx1 /dev/urandom | tr -d ' ')
export CERTLAT_TOKEN
echo "$CERTLAT_TOKEN" >"$scratch/token"
"${buildah[@]}" copy -q --chmod 444 "$container" "$scratch/token" /etc/certlat-token >/dev/null
mkfifo "$scratch/output"
# The shell tells the server's process id, and `timeout` ends it whatever happens here.
address=127.0.0.1:0
# shellcheck disable=SC2016
inside sh -c 'echo $$; exec timeout 300 "$0" --token-file /etc/certlat-token' \
  "$(inspect '{{index .Docker.Config.Entrypoint 0}}')" >"$scratch/output" &
exec 3<"$scratch/output"
read -r -t 120 -u 3 server_id
read -r -t 120 -u 3 _ _ address

user=$(inside id -u)
echo "== It listens on $address, as user $user"
((user != 0))
inside sh -c "$(inspect '{{index .Docker.Config.Healthcheck.Test 1}}')"

echo "== Reducing an ideal against it"
ideal=(ideal --field 'x^5 - x - 1' '(x - 3)^12')
"$build_dir/bin/certlat" "${ideal[@]}" --server "$address" | tee "$scratch/remote"
"$build_dir/bin/certlat" "${ideal[@]}" 2>/dev/null | cmp - "$scratch/remote"

kill "$server_id"
server_id=
wait $!
echo "== The image works: $build_dir/certlat-image.tar"
