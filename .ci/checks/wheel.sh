#!/usr/bin/env bash
# Installed into a fresh virtual environment, from a git URL and from a built wheel, and with its sources gone, the Python
# package has a module and a command that give the reports of $ARKRULE. It passes its tests, and its stub is true.
# The builds are unoptimised, and share the target folder with `cargo test`.
set -euo pipefail
source .ci/tools.sh
need_python maturin mypy pytest

project=$PWD
tools=$(dirname "$(command -v maturin)")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$project/target}
export MATURIN_PEP517_ARGS="--profile dev"
export PIP_QUIET=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_NO_CACHE_DIR=1

git init --quiet "$work/repository"
git ls-files -z --cached --others --exclude-standard | tar -c --null -T - --ignore-failed-read | tar -x -C "$work/repository"
cp -r examples/harbour examples/harbour-faulty "$work"
cd "$work"
git -C repository add --all
git -C repository -c user.name=ci -c user.email=ci@localhost -c commit.gpgsign=false commit --quiet -m snapshot
"$ARKRULE" check harbour harbour-faulty --format json >expected || [ $? = 1 ]

# Always in one place, since PyO3 is built anew for another interpreter.
fresh_environment() { "$tools/python" -m venv --clear --without-pip venv; }
pip() { "$tools/python" -m pip --python venv/bin/python "$@"; }

gives_the_reports() {
  venv/bin/arkrule check harbour harbour-faulty --format json >found || [ $? = 1 ]
  cmp expected found
  venv/bin/python -c 'import arkrule
for path in "harbour", "harbour-faulty":
    print(arkrule.check(path).render("json"), end="")' | cmp expected -
}

fresh_environment
# Cargo compiles pip's clone, whose files are new. It then finds the same files in the repository unchanged.
pip install "git+file://$work/repository"
pip wheel --wheel-dir wheels ./repository
rm -rf repository
gives_the_reports

fresh_environment
pip install --no-index wheels/arkrule-*-abi3-*.whl
gives_the_reports

# The tools are lent only now, so that the package is known to need none of them.
PYTHONPATH=$("$tools/python" -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
export PYTHONPATH
venv/bin/python -m pytest --quiet -p no:cacheprovider "$project/bindings/python/tests"
venv/bin/python -m mypy.stubtest arkrule._native
