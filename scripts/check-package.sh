#!/usr/bin/env bash
# Checks the package as users get it: from the tarball, and from the last commit through a git URL.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cd "$repository"
tarball="$work/$(npm pack --silent --pack-destination "$work" | tail -n 1)"
npx publint run "$tarball" --strict
npx attw "$tarball" --profile esm-only --format table-flipped

for source in "$tarball" "git+file://$repository"; do
  user=$(mktemp -d "$work/user-XXXX")
  cp -r examples/shop/. "$user"
  (
    cd "$user"
    before=$(node src/main.js)
    npm install --silent --no-save --no-audit --no-fund "$source"
    node -e "require('cjs2esm-codemod').migrate.call; require.resolve('cjs2esm-codemod/transforms/require-to-import')"
    node_modules/.bin/cjs2esm --explain sloppy-syntax | grep -q '^```js before'
    echo '{ "$schema": "./node_modules/cjs2esm-codemod/schema.json", "paths": ["."] }' >cjs2esm.config.json
    node_modules/.bin/cjs2esm >/dev/null
    grep -q '^import ' src/main.js
    test "$(node src/main.js)" = "$before"
  )
  echo "Installed from $source, the command converts a project."
done
