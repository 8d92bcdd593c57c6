# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: capture-hdmi
# GStreamer captures the source and follows it, and the manual's recipes work.

# shellcheck source=tests/system/lib/digitiser.sh
. "${BASH_SOURCE[0]%/*}/lib/digitiser.sh"
# shellcheck source=tests/system/lib/recipes.sh
. "${BASH_SOURCE[0]%/*}/lib/recipes.sh"

# v4l2src queries and sets the timings by itself.
expect_rgb() {
	send_picture noise "$@"
	gst-launch-1.0 -q v4l2src num-buffers=1 ! video/x-raw,format=RGB ! \
		filesink location=got.raw
	pic raw rgb24 "$width" "$height" got.raw got.ppm
	pic compare sent.ppm got.ppm 1
}

test_each_mode_family() {
	expect_rgb 1024x768 1024x768@60
	expect_rgb 720x400 dos-720x400@70
	expect_rgb 832x624 mac-832x624@75
	expect_rgb 1152x900 sun-1152x900@66 --sync composite
	expect_rgb 640x400 pc98-640x400@56-24k
	expect_rgb 720x240 cea-720x240p
	expect_rgb 720x576 component-576i --sync composite
	expect_rgb 1280x720 1280x720@60
}

test_component() {
	send_picture smooth 720x480 component-480i --sync green --ypbpr
	gst-launch-1.0 -q v4l2src num-buffers=1 ! video/x-raw,format=YUY2 ! \
		filesink location=got.raw
	pic raw yuyv 720 480 got.raw got.ppm
	pic compare sent.ppm got.ppm 3
}

test_chosen_twin_is_kept() {
	choose_timings 640x400p70
	expect_rgb 640x400 dos-640x400@70
}

# The newest file may be half written, so this takes the one before it.
pipeline_shows_source() {
	local frames=(frame-*.ppm)

	((${#frames[@]} > 1)) && cp "${frames[-2]}" got.ppm 2>/dev/null &&
		pic compare sent.ppm got.ppm 1 >/dev/null 2>&1
}

test_pipeline_follows_the_source() {
	local pipeline

	send_picture noise 640x480 640x480@60
	gst-launch-1.0 -q v4l2src ! video/x-raw,format=RGB ! pnmenc ! \
		multifilesink location=frame-%06d.ppm max-files=8 &
	pipeline=$!
	# shellcheck disable=SC2064
	trap "kill $pipeline" EXIT
	wait_for 5 pipeline_shows_source

	send_picture noise 720x400 dos-720x400@70
	wait_for 5 pipeline_shows_source

	simctl source off
	sleep 1
	send_picture smooth 720x400 dos-720x400@70
	wait_for 5 pipeline_shows_source

	simctl source off
	sleep 1
	send_picture noise 800x600 800x600@60
	wait_for 5 pipeline_shows_source
}

expect_png() {
	gst-launch-1.0 -q filesrc location="$1" ! pngdec ! videoconvert ! \
		video/x-raw,format=RGB ! pnmenc ! filesink location=got.ppm
	pic compare sent.ppm got.ppm "$2"
}

test_recipes_for_v4l2_ctl() {
	send_picture noise 640x480 640x480@60
	run_recipe capture "See what is connected"
	run_recipe capture "One frame with v4l2-ctl"
	pic raw rgb24 640 480 frame.rgb got.ppm
	pic compare sent.ppm got.ppm 1

	send_picture noise 640x400 dos-640x400@70
	run_recipe capture "Set a mode by hand"
	assert_eq 640x400p70 "$(detected)"
}

test_recipes_for_gstreamer() {
	send_picture noise 640x480 640x480@60
	run_recipe capture "One frame with GStreamer"
	expect_png frame.png 1
	run_recipe capture "Follow the source"
	expect_png "$(find . -name 'frame-*.png' | sort | tail -n 1)" 1

	send_picture smooth 720x576 component-576p --sync green --ypbpr
	run_recipe capture "Component video"
	expect_png component.png 8
}
