# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: capture-hdmi
# The controls, by what they do to the picture.

# shellcheck source=tests/system/lib/digitiser.sh
. "${BASH_SOURCE[0]%/*}/lib/digitiser.sh"

start() {
	reset_controls
	send_picture noise 640x480 640x480@60 "$@"
	lock_on 640x480p60
}

matches() {
	grab RGB3 rgb24
	pic compare sent.ppm got.ppm 1
}

# A picture of code 100 in every channel.
send_grey() {
	reset_controls
	{
		printf 'P6\n640 480\n255\n'
		head -c $((640 * 480 * 3)) /dev/zero | tr '\0' '\144'
	} >grey.ppm
	simctl source --mode 640x480@60 --image grey.ppm
	lock_on 640x480p60
}

# expect_pixel CONTROLS R G B: the middle of the picture, within one code.
expect_pixel() {
	local got wanted=("${@:2}") channel

	v4l2-ctl --set-ctrl "$1"
	grab RGB3 rgb24
	read -ra got < <(od -An -tu1 -j $((3 * (640 * 240 + 320))) -N 3 got.raw)
	for channel in 0 1 2; do
		(((got[channel] - wanted[channel]) ** 2 <= 1)) ||
			fail "$1 gives ${got[*]}, not ${wanted[*]}"
	done
	reset_controls
}

test_larger_is_brighter() {
	width=640 height=480
	send_grey
	expect_pixel brightness=20 120 120 120
	expect_pixel red_offset=10,blue_offset=-30 110 100 70
	# Full scale is 0.7 V by default, 0.5 V at gain 255 and 1 V at gain 0.
	expect_pixel green_gain=255,blue_gain=0 100 140 70
	expect_pixel contrast=$((128 + 51)) 117 117 117
}

test_gain_matches_a_stronger_source() {
	start --level 900
	assert_fails matches
	v4l2-ctl --set-ctrl red_gain=51,green_gain=51,blue_gain=51
	matches
}

test_later_phase_matches_later_pixels() {
	start --delay 14
	assert_fails matches
	v4l2-ctl --set-ctrl sampling_phase=30
	matches
}

test_manual_divider() {
	start
	assert_eq 800 "$(control pll_divider)"
	v4l2-ctl --set-ctrl pll_auto=0,pll_divider=804
	assert_fails matches
	v4l2-ctl --set-ctrl pll_auto=1
	assert_eq 800 "$(control pll_divider)"
	matches
}

test_clamp_must_stay_in_the_back_porch() {
	start
	v4l2-ctl --set-ctrl clamp_auto=0,clamp_placement=9,clamp_duration=20
	matches
	v4l2-ctl --set-ctrl clamp_placement=128,clamp_duration=128
	assert_fails matches
}

test_encoding_can_be_chosen_on_the_video_node() {
	reset_controls
	send_picture noise 720x576 component-576p --sync green
	lock_on 720x576p50
	assert_contains "$(v4l2-ctl --list-formats)" YUYV
	v4l2-ctl --set-ctrl input_encoding=1
	matches
}

test_controls_outlast_a_mode_change() {
	start
	v4l2-ctl --set-ctrl sampling_phase=30,red_gain=51,green_gain=51,blue_gain=51
	send_picture noise 720x400 dos-720x400@70 --delay 14 --level 900
	lock_on 720x400p70
	matches
}

test_status_is_in_words() {
	start
	assert_contains "$(v4l2-ctl --log-status)" "Signal: separate sync"
}
