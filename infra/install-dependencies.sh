#!/bin/sh
# Installs node_modules, with Node 24 in it, unless it already matches the lockfile. Run from the root.
set -eu

# A linked node_modules belongs to another checkout.
[ -L node_modules ] && exit 0

stamp=node_modules/.installed-lockfile
lockfile=$(cksum <package-lock.json)
[ -f "$stamp" ] && [ "$(cat "$stamp")" = "$lockfile" ] && exit 0

echo 'Installing dependencies' >&2
# Make puts the old node_modules' Node first on PATH, and npm is about to delete it.
rm -rf node_modules
version=$(node --version 2>/dev/null) || version=v0
version=${version#v}
if [ "${version%%.*}" -lt 20 ] || ! command -v npm >/dev/null; then
  echo 'Building Portolan needs Node 20 or later, with npm.' >&2
  exit 1
fi

# No package's install script runs, but for the one that brings the Node binary.
npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error
npm rebuild node --ignore-scripts=false --loglevel=error
echo "$lockfile" >"$stamp"
