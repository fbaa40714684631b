#!/usr/bin/env bash
# Under wine, the build for Windows gives the reports that $ARKRULE gives.
set -euo pipefail
source .ci/tools.sh
need_command wine wine wine64
need_command x86_64-w64-mingw32-gcc gcc-mingw-w64-x86-64-win32
need_conda rust-with-sources rust=1.96.0 rust-src=1.96.0

# Debian's wine cannot load what is built for Windows 10, and the standard library for Windows 7 comes only as source.
# It has no debug assertions, like a release.
triple=x86_64-win7-windows-gnu
export CC_x86_64_win7_windows_gnu=x86_64-w64-mingw32-gcc AR_x86_64_win7_windows_gnu=x86_64-w64-mingw32-ar
RUSTC_BOOTSTRAP=1 cargo build --quiet --locked -Zbuild-std --target "$triple" --target-dir target/windows \
  --config profile.dev.debug-assertions=false

WINEPREFIX=$(mktemp -d)
trap 'wineserver --kill --wait || true; rm -rf "$WINEPREFIX"' EXIT
# wine takes the encoding of file names from the locale, and would offer to download Mono and Gecko.
export WINEPREFIX LC_ALL=C.UTF-8 WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
wineserver --persistent
wine wineboot --init >/dev/null 2>&1
python3 .ci/checks/windows.py "$ARKRULE" "$PWD/target/windows/$triple/debug/arkrule.exe"
