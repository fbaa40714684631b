# Sourced by the checks, to install the tools that they use.

# need_command COMMAND DEBIAN_PACKAGE...
need_command() {
  command -v "$1" >/dev/null && return
  shift
  local sudo=()
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# need_python PACKAGE...: installs them in a virtual environment under target/, and puts that first on the PATH.
need_python() {
  [ -x target/venv/bin/python ] || python3 -m venv target/venv
  target/venv/bin/python -m pip install --quiet "$@"
  export PATH="$PWD/target/venv/bin:$PATH"
}

# need_newer_python VERSION PACKAGE...: the same, with a Python of at least that version from the PATH or from pyenv.
need_newer_python() {
  local venv="target/venv-$1" python
  for python in python3 python3.{12..19} "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.*/bin/python; do
    [ -x "$venv/bin/python" ] && break
    "$python" -c "import sys; sys.exit(sys.version_info < (${1/./, }))" 2>/dev/null && "$python" -m venv "$venv"
  done
  [ -x "$venv/bin/python" ] || { echo "This check needs Python $1 or later." >&2; return 1; }
  "$venv/bin/python" -m pip install --quiet "${@:2}"
  export PATH="$PWD/$venv/bin:$PATH"
}
