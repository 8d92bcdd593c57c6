# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: capture-hdmi ad9883a
# v4l2-compliance finds no failure and gives no warning.

# shellcheck source=tests/system/lib/digitiser.sh
. "${BASH_SOURCE[0]%/*}/lib/digitiser.sh"

comply() {
	simctl source --mode 640x480@60
	lock_on 640x480p60
	v4l2-compliance --no-progress "$@" >report 2>&1 || true
	tail -n 1 report | grep -q 'Failed: 0, Warnings: 0$' ||
		fail "$(grep -E 'fail:|warn:|FAIL|Total' report)"
}

test_sub_device() {
	comply -u /dev/v4l-subdev0
}

test_video_node_with_streaming() {
	comply -d /dev/video0 --streaming=6
}

test_media_device() {
	comply -m /dev/media0
}
