# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# cat9883c-tune where there are no frames.
# boards: direct

# shellcheck source=tests/system/lib/tune.sh
. /opt/cat/tests/system/lib/tune.sh

pixels_per_line_are() {
	[ "$(v4l2-ctl -d /dev/v4l-subdev0 --get-ctrl pll_divider)" = "pll_divider: $1" ]
}

test_tuning_says_what_to_do_instead() {
	simctl source --mode snes-256x240p --sync composite
	tune_expect_failure 3 'no frames; use --load, --machine'
	tune_expect_failure 3 'no frames' --steps none --snapshot picture.ppm
	tune_expect_failure 8 "no mode of 'Neo Geo'" --machine 'Neo Geo'
}

test_service_applies_a_named_machine_and_a_profile() {
	simctl sink hdmi
	simctl source --mode arcade15k-neogeo-320x224 --sync composite
	tune_start_service --machine 'Neo Geo'
	tune_await 'Source: Neo Geo, 320x224'
	# Twice its 384 dots would be 12 MHz, which HDMI cannot carry.
	wait_for 10 pixels_per_line_are 1152
	wait_status sink.picture yes

	simctl source --mode snes-256x240p --sync composite
	tune_await 'no section'
	cat9883c-tune --quiet --remember --machine 'NES 256x240'
	tune_await Loaded
	simctl source --mode 640x480@60
	wait_for 10 pixels_per_line_are 800
	: >log
	simctl source --mode snes-256x240p --sync composite
	tune_await Loaded
	wait_for 10 pixels_per_line_are 1023
	wait_status sink.picture yes
}
