#!/usr/bin/env bash
# The project's Python is formatted and linted, and but for tests it is typed.
set -euo pipefail
source .ci/tools.sh
mapfile -t scripts < <(git ls-files '*.py' '*.pyi')
[ "${#scripts[@]}" -gt 0 ] || exit 0
need_python ruff mypy
ruff check --no-cache --line-length 120 "${scripts[@]}"
ruff format --no-cache --line-length 120 --check "${scripts[@]}"
mapfile -t typed < <(git ls-files '*.py' '*.pyi' ':!bindings/python/tests' ':!bindings/web/tests/test_*')
mypy --strict --ignore-missing-imports --cache-dir target/mypy "${typed[@]}"
