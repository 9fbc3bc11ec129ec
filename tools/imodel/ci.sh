#!/bin/bash
# Installs, type-checks, lints and tests the iModel program. Only the install uses the network.
set -euo pipefail

if [ $# -ne 2 ]; then
  echo "usage: tools/imodel/ci.sh CHAINAGE_BINARY SCHEMA_FOLDER" >&2
  exit 2
fi
CHAINAGE=$(realpath -e "$1")
BIS_SCHEMAS=$(realpath -e "$2")
export CHAINAGE BIS_SCHEMAS
cd "$(dirname "$0")"

if ! cmp -s package-lock.json node_modules/.installed-lock.json; then
  npm ci
  cp package-lock.json node_modules/.installed-lock.json
fi
npm run --silent check
npm run --silent lint
npm run --silent build
npm test --silent
