# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: capture-hdmi minimal
# What the query says about a signal, with and without the Vsync GPIO.

# shellcheck source=tests/system/lib/digitiser.sh
. "${BASH_SOURCE[0]%/*}/lib/digitiser.sh"

expect() {
	local wanted=$1

	shift
	simctl source --mode "$@"
	assert_eq "$wanted" "$(detected)" "$1"
}

test_576p_is_not_800x600() {
	choose_timings 800x600p56
	expect 720x576p50 component-576p
	choose_timings 720x576p50
	simctl source --mode 800x600@56
	assert_contains "$(detected)" 800x600
}

test_640x350_is_not_720x400() {
	choose_timings 720x400p70
	expect 640x350p70 dos-640x350@70
}

test_440_lines_are_not_449() {
	choose_timings 640x400p70
	expect 640x400p56 pc98-640x400@56-24k
}

test_unknown_interlaced_signal_is_erange() {
	expect "Numerical result out of range" \
		'42.7 1024 1064 1184 1350 1000 1004 1010 1055 -hsync -vsync interlace'
	control measured_lines | grep -qx "52[78]"
}

test_chosen_twin_is_kept() {
	choose_timings 1024x768p60
	expect 720x400p70 dos-640x400@70
	choose_timings 640x400p70
	v4l2-ctl --set-dv-bt-timings query >/dev/null
	assert_eq 640x400p70 "$(v4l2-ctl --get-dv-timings | name_timings)"
}

test_rate_needs_the_gpio() {
	choose_timings 640x480p60
	simctl source --mode 1024x768@70
	if [ -e /sys/class/video4linux/v4l-subdev0/device/of_node/vsync-gpios ]; then
		assert_eq 1024x768p70 "$(detected)"
	else
		assert_eq 1024x768p60 "$(detected)"
	fi
}

test_no_signal() {
	simctl source off
	assert_eq "Link has been severed" "$(detected)"
	assert_contains "$(v4l2-ctl --get-input)" "no signal"
}

test_flickering_signal() {
	simctl source --mode 640x480@60
	simctl fault sync-flicker 25
	sleep 1
	assert_eq "No locks available" "$(detected)"
	simctl fault none
	sleep 1.5
	assert_eq 640x480p60 "$(detected)"
}

test_one_event_on_each_node_for_each_change() {
	local node listeners=()

	simctl source off
	sleep 0.5
	for node in video0 v4l-subdev0; do
		stdbuf -oL v4l2-ctl -d /dev/$node --poll-for-event source_change >$node.log &
		listeners+=($!)
	done
	sleep 0.5

	simctl source --mode 640x480@60
	sleep 0.5
	simctl source --mode 1024x768@60
	sleep 0.5
	simctl fault count-wobble 1
	sleep 2
	simctl fault none
	simctl source off
	sleep 0.5

	kill "${listeners[@]}"
	assert_eq 3 "$(grep -c source_change video0.log)" "events on the video node"
	assert_eq 3 "$(grep -c source_change v4l-subdev0.log)" "events on the sub-device"
}

test_an_unused_digitiser_leaves_the_bus_alone() {
	simctl source --mode 640x480@60
	assert_eq 640x480p60 "$(detected)"
	sleep 1.5
	simctl bus --reset
	simctl source --mode 800x600@60
	sleep 2
	assert_eq "transfers=0 bytes=0" "$(simctl bus 0x4c)"
	assert_eq 628 "$(control measured_lines)"
}
