#!/bin/sh
# Sets the configuration `fuzzing`, as cargo-fuzz does, but for arkrule alone.
[ "${CARGO_PKG_NAME:-}" != arkrule ] || set -- "$@" --cfg fuzzing
exec "$@"
