# Sourced by the checks, to install the tools that they use. What is there already costs no time.

# Checks run side by side, and package managers must not.
in_turn() {
  mkdir -p target
  (flock 9 && "$@") 9>target/tools.lock
}

# once FOLDER COMMAND...: runs the command, unless it has succeeded for what is installed in that folder.
once() {
  local record=$1/installed.txt
  shift
  grep -qsxF -- "$*" "$record" && return
  "$@" && echo "$*" >>"$record"
}

install_debian() {
  command -v "$1" >/dev/null && return
  shift
  local sudo=()
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  local install=("${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@")
  # The lists of packages are fetched only if those at hand will not do.
  "${install[@]}" >/dev/null 2>&1 || { "${sudo[@]}" apt-get update -qq && "${install[@]}" >/dev/null; }
}

# need_command COMMAND DEBIAN_PACKAGE...
need_command() {
  command -v "$1" >/dev/null || in_turn install_debian "$@"
}

install_python() {
  local version=$1 venv=target/venv-$1 python
  shift
  for python in python3 python3.{12..19} "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.*/bin/python; do
    [ -x "$venv/bin/python" ] && break
    "$python" -c "import sys; sys.exit(sys.version_info < (${version/./, }))" 2>/dev/null && "$python" -m venv "$venv"
  done
  [ -x "$venv/bin/python" ] || { echo "This check needs Python $version or later." >&2; return 1; }
  once "$venv" "$venv/bin/python" -m pip install --quiet --no-compile --disable-pip-version-check "$@"
}

# need_newer_python VERSION PACKAGE...: installs them in a virtual environment under target/, and puts that first on the
# PATH. Its Python has at least that version, and comes from the PATH or from pyenv.
need_newer_python() {
  in_turn install_python "$@"
  export PATH="$PWD/target/venv-$1/bin:$PATH"
}

# need_python PACKAGE...
need_python() {
  need_newer_python 3.11 "$@"
}

# need_node PACKAGE...: installs them under target/, where `require` finds them.
need_node() {
  need_command npm nodejs npm
  in_turn once target/node npm install --silent --no-audit --no-fund --prefix target/node "$@"
  export NODE_PATH="$PWD/target/node/node_modules"
}

install_cargo_tool() {
  local folder=target/tools/$1
  [ -x "$folder/bin/$1" ] && return
  # conda-forge's build takes seconds, and compiling takes minutes.
  if command -v micromamba >/dev/null; then
    micromamba create --quiet --yes --prefix "$PWD/$folder" --channel conda-forge "$1=$2" && return
  fi
  cargo install --quiet --locked --debug --root "$folder" "$1@^$2"
}

# need_cargo_tool NAME VERSION
need_cargo_tool() {
  command -v "$1" >/dev/null || in_turn install_cargo_tool "$@"
  export PATH="$PWD/target/tools/$1/bin:$PATH"
}

install_conda() {
  local folder=target/tools/$1
  shift
  command -v micromamba >/dev/null || { echo "This check needs micromamba, to install from conda-forge: $*" >&2; return 1; }
  once "$folder" micromamba create --quiet --yes --prefix "$PWD/$folder" --channel conda-forge "$@"
}

# need_conda NAME PACKAGE...: installs them from conda-forge in target/tools/NAME, and puts that first on the PATH.
need_conda() {
  in_turn install_conda "$@"
  export PATH="$PWD/target/tools/$1/bin:$PATH"
}
