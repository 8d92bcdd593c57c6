#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Through one of the kernel's own capture drivers. Takes BOARD, MODE and IMAGE, and leaves
# source.ppm and capture.ppm.
set -eu

# shellcheck source=tests/system/lib/common.sh
. /opt/cat/tests/system/lib/common.sh

cable=VGA options=()
# That host's 16 data pins carry no RGB.
[ "$BOARD" != sun6i-csi ] || cable=component options=(--ypbpr)

simctl source --mode "$MODE" ${IMAGE:+--image "$IMAGE"} "${options[@]}" --save /tmp/source.ppm
echo "Source: $(status source.mode), on a $cable cable"
echo "Host:   $(</sys/class/video4linux/video0/name)"

tune() {
	echo "\$ cat9883c-tune $*"
	cat9883c-tune "$@" 2>&1
}

# A flat or soft picture gives the tool nothing to measure, but can still be captured.
tune --snapshot capture.ppm || tune --steps none --snapshot capture.ppm
cp /tmp/source.ppm .
