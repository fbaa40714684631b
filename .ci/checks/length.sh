#!/usr/bin/env bash
# The rules of CSIP and SIP are a quarter shorter than in release 52b1da1: in lines, in bytes, and without examples.
# Like is held against like. The release's list of media types does not count, and neither do the files with what the
# release lacked altogether.
set -euo pipefail

lines=2449 bytes=104560 lines_without_examples=2239

rules() { find profiles/{csip-*,sip-2*} -maxdepth 1 -name '*.rules' | grep -Ev '/(causes|claims|content|prose)\.rules$' | xargs cat; }
without_examples() { sed -zE 's/\n *example (fails|passes)[^`]*`[^`]*`//g'; }

status=0
compare() {
  local what=$1 now=$2 released=$3
  echo "$now $what, against $released: $((100 * (released - now) / released))% shorter"
  [ $((4 * now)) -le $((3 * released)) ] || status=1
}
compare lines "$(rules | wc -l)" "$lines"
compare bytes "$(rules | wc -c)" "$bytes"
compare 'lines without examples' "$(rules | without_examples | wc -l)" "$lines_without_examples"
exit "$status"
