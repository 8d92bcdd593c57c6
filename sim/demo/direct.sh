#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The converter needs nothing but a cable. Takes MODE and IMAGE, and leaves
# source.ppm and hdmi.ppm.
set -eu

# shellcheck source=tests/system/lib/common.sh
. /opt/cat/tests/system/lib/common.sh

report() {
	v4l2-ctl -d /dev/v4l-subdev1 --log-status | sed -nE 's/.*: ((Monitor|Input|Output)[ :].*)/\1/p'
}

simctl source off
wait_status sink.picture no
simctl source --mode "$MODE" ${IMAGE:+--image "$IMAGE"} --save /tmp/source.ppm
echo "Source: $(status source.mode)"

(wait_for 10 status_is sink.picture yes) 2>/dev/null || fail "$(report)"
report
simctl screenshot /tmp/hdmi.ppm
cp /tmp/{source,hdmi}.ppm .
