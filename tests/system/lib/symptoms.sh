# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The faults of the troubleshooting page, for its pictures and its tests.

# shellcheck source=tests/system/lib/digitiser.sh
. /opt/cat/tests/system/lib/digitiser.sh

# cause SYMPTOM: sends sent.ppm so that a capture shows the symptom.
cause() {
	local source=(--mode 640x480@60)

	simctl fault none
	reset_controls
	width=640 height=480
	case $1 in
	bands) source=(--mode dos-640x400@70) height=400 ;;
	blur) source+=(--delay 16) ;;
	tint) source=(--mode 800x600@60 --ypbpr) width=800 height=600 ;;
	shift) simctl fault pipeline-delay 12 ;;
	dim) source+=(--level 570) ;;
	esac

	tunepic draw text $width $height 3 sent.ppm
	simctl source "${source[@]}" --image sent.ppm
	# Timings that are set would be kept if they fit, tuned porches and all.
	choose_timings 1024x768p60
	v4l2-ctl --set-dv-bt-timings query >/dev/null
	[ "$1" != clamp ] || v4l2-ctl --set-ctrl clamp_auto=0,clamp_placement=128,clamp_duration=32
}

# Captures got.ppm, in the size and the encoding that the host offers.
snapshot() {
	local format

	format=$(v4l2-ctl --get-fmt-video --list-formats)
	[[ $format =~ Width/Height\ *:\ ([0-9]+)/([0-9]+) ]]
	width=${BASH_REMATCH[1]} height=${BASH_REMATCH[2]}
	if [[ $format == *RGB3* ]]; then grab RGB3 rgb24; else grab YUYV yuyv; fi
}
