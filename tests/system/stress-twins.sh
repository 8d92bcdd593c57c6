# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: two-digitisers
# What happens to one of two digitisers on a bus does not reach the other.

# shellcheck source=tests/system/lib/stress.sh
. /opt/cat/tests/system/lib/stress.sh

HOSTS=(capture second-capture)

# video_node INPUT
video_node() {
	local nodes=("/sys/bus/platform/devices/${HOSTS[$1]}"/video4linux/video*)

	echo "/dev/${nodes[0]##*/}"
}

# expect_capture INPUT WIDTH HEIGHT: the frame is the input's picture, INPUT.ppm.
expect_capture() {
	v4l2-ctl -d "$(video_node "$1")" --set-dv-bt-timings query >/dev/null
	v4l2-ctl -d "$(video_node "$1")" --stream-mmap=2 --stream-count=1 --stream-to=got.raw 2>/dev/null
	pic raw rgb24 "$2" "$3" got.raw got.ppm
	pic compare "$1.ppm" got.ppm 1
}

# The second source is late, so its picture is right only with a phase of its own.
plug_both() {
	pic noise 640 480 1 0.ppm
	pic noise 720 400 2 1.ppm
	simctl source --input 0 --mode 640x480@60 --image 0.ppm
	simctl source --input 1 --mode dos-720x400@70 --image 1.ppm --delay 14
	v4l2-ctl -d "$(video_node 1)" --set-ctrl sampling_phase=30
}

test_each_has_its_own_timings_and_controls() {
	plug_both
	expect_capture 1 720 400
	expect_capture 0 640 480
}

test_one_streams_on_while_the_other_is_unbound() {
	plug_both
	expect_capture 1 720 400
	start_busy "stream:$(video_node 1)"
	unbind cat9883c
	assert_eq "off driven" "$(status adc.power) $(status adc1.outputs)"
	bind cat9883c
	nap 0.5
	stop_busy 10

	expect_capture 0 640 480
	expect_capture 1 720 400
}

test_only_the_source_that_changed_in_sleep_gives_an_event() {
	local input listeners=()

	plug_both
	nap 1
	for input in 0 1; do
		stdbuf -oL v4l2-ctl -d "$(video_node $input)" --poll-for-event source_change >$input.log &
		listeners+=($!)
	done
	nap 2

	simctl asleep source --input 0 --mode 800x600@60
	nap 1.5

	kill "${listeners[@]}"
	assert_eq "1 0" "$(grep -c source_change 0.log) $(grep -c source_change 1.log)" "events"
	assert_eq 800x600p60 "$(v4l2-ctl -d "$(video_node 0)" --query-dv-timings | name_timings)"
	expect_capture 1 720 400
}
