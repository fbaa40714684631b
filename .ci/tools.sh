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
