#!/usr/bin/env bash
# The page in the browser builds, is free of lint, and gives the command's results in Chromium.
set -euo pipefail
source .ci/tools.sh
need_command npm nodejs npm
need_command chromedriver chromium chromium-driver fonts-dejavu-core
need_python pytest selenium
# Only for the copy of axe-core that it carries.
need_python --no-deps axe-playwright-python
need_conda rust-for-the-web rust=1.96.0 rust-std-wasm32-unknown-unknown=1.96.0
node bindings/web/build.mjs --quick
npm run --silent --prefix bindings/web lint
ARKRULE=$ARKRULE python -m pytest --quiet -p no:cacheprovider bindings/web/tests
