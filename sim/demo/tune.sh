#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A DOS screen of 640x400 has the syncs of 720x400, so it is first sampled at
# the wrong clock. Takes that screen as an argument, or draws one. Leaves
# tune-before.ppm and tune-after.ppm.
set -eu

screen=${1:-/tmp/screen.ppm}
[ $# -gt 0 ] || tunepic draw desktop 640 400 3 "$screen"

simctl source --mode dos-640x400@70 --image "$screen" --delay 11 --level 620
v4l2-ctl --set-dv-bt-timings query >/dev/null
cat9883c-tune --quiet --steps none --snapshot tune-before.ppm

echo '$ cat9883c-tune --snapshot tune-after.ppm'
cat9883c-tune --snapshot tune-after.ppm 2>&1
