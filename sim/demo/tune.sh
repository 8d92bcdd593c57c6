#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A DOS screen of 640x400 has the syncs of 720x400, so it is first sampled at
# the wrong clock. Leaves tune-before.ppm and tune-after.ppm.
set -eu

work=$(mktemp -d)

# capture WIDTH FILE
capture() {
	v4l2-ctl --set-fmt-video pixelformat=RGB3 --stream-mmap=2 --stream-count=1 \
		--stream-to="$work/frame" >/dev/null 2>&1
	pic raw rgb24 "$1" 400 "$work/frame" "$2"
}

tunepic draw desktop 640 400 3 "$work/screen.ppm"
simctl source --mode dos-640x400@70 --image "$work/screen.ppm" --delay 11 --level 620
v4l2-ctl --set-dv-bt-timings query >/dev/null
capture 720 tune-before.ppm

echo '$ cat9883c-tune'
cat9883c-tune 2>&1
capture 640 tune-after.ppm
