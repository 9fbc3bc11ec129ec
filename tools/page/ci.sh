#!/usr/bin/env bash
# Types, lints and tests the page that `chainage view` writes. Usage: tools/page/ci.sh CHAINAGE_BINARY
set -euo pipefail
CHAINAGE=$(realpath "${1:?usage: tools/page/ci.sh CHAINAGE_BINARY}")
export CHAINAGE
cd "$(dirname "$0")/../.."

if ! command -v chromium >/dev/null; then
  as_root=$([ "$(id -u)" = 0 ] || echo sudo)
  $as_root apt-get update -qq
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium fonts-dejavu-core
fi
npm ci --prefix tools/page --ignore-scripts --no-audit --no-fund --loglevel error
PATH=$PWD/tools/page/node_modules/.bin:$PATH

tsc --project tools/page
oxlint --config tools/page/oxlint.json src/view/page tools/page/*.js
prettier --check --print-width 120 src/view/page tools/page/*.js
node --test tools/page/page.test.js
