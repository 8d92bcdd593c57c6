# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# cat9883c-tune with the real driver behind a capture host.
# boards: capture-hdmi

# shellcheck source=tests/system/lib/tune.sh
. /opt/cat/tests/system/lib/tune.sh

small='13.100 480 500 550 613 280 284 287 305 +hsync -vsync'
other='14.700 512 530 590 655 300 303 306 331 -hsync +vsync'

settings() {
	v4l2-ctl --get-dv-timings --get-fmt-video \
		--get-ctrl sampling_phase,red_gain,blue_offset,contrast,input_encoding,pll_auto,clamp_auto,clamp_duration
}

# Settings that are nobody's default, so that putting them back can be seen.
odd_settings() {
	tune_reset
	v4l2-ctl --set-fmt-video pixelformat=XR24 \
		--set-ctrl sampling_phase=5,red_gain=99,blue_offset=-7,contrast=120,clamp_auto=0,clamp_duration=11
}

phase_is() {
	[ "$(v4l2-ctl --get-ctrl sampling_phase)" = "sampling_phase: $1" ]
}

says() {
	grep -q "$1" log
}

# Holds the buffers until the test ends or kills $capturing.
start_capture() {
	v4l2-ctl --stream-mmap --stream-to=/dev/null >capture.log 2>&1 &
	capturing=$!
	trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT
	wait_for 5 grep -q '<' capture.log
}

test_unlisted_modes_come_out_exact() {
	local pictures=(text desktop art) modeline seed

	for ((seed = 1; seed <= (STRESS ? 24 : 1); seed++)); do
		modeline=$(tunepic modeline "$seed" 512)
		tune_reset
		tune_show "$modeline" "${pictures[(seed + 1) % 3]}" "$seed" --delay $((seed * 11 % 32)) \
			--level $((600 + seed * 97 % 301)) --noise 1
		tune_expect_exact "$modeline" $((seed * 11 % 32))
	done
}

test_look_alike_with_dark_borders() {
	local modeline

	modeline=$(tune_modeline dos-640x400@70)
	tune_reset
	tune_show "$modeline" console 1 --delay 20 --black 0
	tune_expect_exact "$modeline" 20
}

test_pedestal_and_composite_sync() {
	tune_reset
	tune_show "$small" console 2 --delay 7 --black 54 --level 714 --sync composite
	tune_expect_exact "$small" 7
}

test_interlaced_component_video() {
	local json

	tune_reset
	tune_show "$(tune_modeline component-480i)" desktop 3 --ypbpr --sync green --delay 6 --level 800
	json=$(cat9883c-tune --json --quiet)
	assert_contains "${json#*after}" '720 739 801 858 480 488 494 525 -hsync -vsync interlace'
	assert_eq 22 "$(tune_number "$json" sampling_phase)" phase
	assert_eq 0 "$(tune_number "$json" input_encoding)" encoding
	v4l2-ctl --set-fmt-video pixelformat=YUYV --stream-mmap --stream-count=1 --stream-to=/dev/null
	# 800 mV is 102 steps down from the 1 V range.
	[ $((($(tune_number "$json" green_gain) - 102) / 2)) = 0 ] || fail "$json"
}

test_profile_and_command_keep_component_video_in_a_computer_mode() {
	local command

	tune_reset
	tune_show '27.000 640 701 763 858 480 489 495 525 -hsync -vsync' desktop 3 --ypbpr --sync green
	command=$(cat9883c-tune --save profile --snapshot tuned.ppm 2>log | grep ^v4l2-ctl)
	[ "$(tune_ppm_psnr tuned.ppm)" -ge 30 ] || fail "$(<profile)"
	for command in 'cat9883c-tune --load profile' "$command"; do
		tune_reset
		eval "$command" >log
		cat9883c-tune --quiet --steps none --snapshot again.ppm
		pic compare tuned.ppm again.ppm 0 || fail "$command: $(<profile)"
	done
}

test_dry_run_prints_a_command_that_works() {
	local before

	odd_settings
	tune_show "$small" desktop 4 --delay 25 --level 850
	before=$(settings)
	cat9883c-tune --dry-run --save profile >log
	assert_eq "$before" "$(settings)"
	[ ! -e profile ] || fail "a dry run saved"
	says 'sampling_phase  *5 -> 9' || fail "$(<log)"
	eval "$(grep ^v4l2-ctl log)"
	[ "$(tune_psnr)" -ge 40 ] || fail "$(<log)"
}

test_failures_put_everything_back() {
	local before transfer

	odd_settings
	cat9883c-tune --quiet --modeline "$small"
	before=$(settings)
	tune_show "$small" flat 0
	tune_expect_failure 6 'full of text'
	assert_eq "$before" "$(settings)" "after a flat picture"

	tune_show "$small" text 0
	for transfer in 25 60; do
		simctl fault i2c-fail $transfer
		cat9883c-tune --quiet --dry-run 2>log || says cannot || fail "$(<log)"
		assert_eq "$before" "$(settings)" "after a fault in transfer $transfer"
	done
	simctl fault none

	tune_expect_failure 5 refuses --modeline '162 1600 1664 1856 2160 1200 1201 1204 1250'
	simctl source off
	tune_expect_failure 5 'no signal'
	assert_eq "$before" "$(settings)" "without a signal"
}

test_ctrl_c_and_unplugging_put_everything_back() {
	local before tuner status

	odd_settings
	before=$(settings)
	for ending in '130 interrupted' '5 went away'; do
		tune_show "$small" text 0
		: >log
		cat9883c-tune 2>log &
		tuner=$! status=0
		wait_for 10 says '^mode'
		tune_expect_failure 4 'being tuned'
		if [ "${ending%% *}" = 130 ]; then kill -INT $tuner; else simctl source off; fi
		wait $tuner || status=$?
		assert_eq "${ending%% *}" $status "$(<log)"
		assert_contains "$(<log)" "${ending#* }"
		assert_eq "$before" "$(settings)"
	done
}

test_busy_device_is_left_alone() {
	local before

	tune_show "$small" text 0
	cat9883c-tune --quiet --modeline "$small"
	start_capture
	before=$(settings)
	tune_expect_failure 4 busy
	tune_expect_failure 4 busy --modeline "$other"
	assert_eq "$before" "$(settings)"
	kill -0 $capturing
}

test_other_nodes_are_refused() {
	tune_expect_failure 3 'not a V4L2 video node' -d /dev/v4l-subdev0
	tune_expect_failure 3 'No such file' -d /dev/video9
}

test_sub_device_node_serves_the_controls() {
	tune_reset
	tune_show "$small" text 5 --delay 3
	cat9883c-tune --quiet --subdev /dev/v4l-subdev0 --modeline "$small" --steps phase
	phase_is 19
}

test_profile_keeps_each_source_and_the_comments() {
	printf '# mine\r\nversion = 1\r\n' >real.conf
	chmod 640 real.conf
	ln -s real.conf profile
	tune_reset
	tune_show "$other" text 6
	cat9883c-tune --quiet --modeline "$other" --save profile --name Other
	tune_show "$small" art 6 --delay 30 --level 650
	tune_expect_failure 8 'no section' --load profile
	cat9883c-tune --quiet --save profile
	assert_eq $'# mine\r' "$(head -n 1 real.conf)"
	assert_eq '640 symbolic link' "$(stat -c %a real.conf) $(stat -c %F profile)"

	odd_settings
	assert_contains "$(cat9883c-tune --load profile)" 'Loaded [480x280@70]'
	[ "$(tune_psnr)" -ge 40 ] || fail "$(<profile)"
	tune_show "$other" text 6
	assert_contains "$(cat9883c-tune --load profile --name other --json)" "$other"
}

test_profile_survives_a_full_disk() {
	local before

	cp /opt/cat/tests/tune/sample.conf profile
	odd_settings
	before=$(settings)
	(ulimit -f 0 && tune_expect_failure 7 'cannot write' --modeline "$small" --save profile)
	assert_eq "$(</opt/cat/tests/tune/sample.conf)" "$(cat profile*)"
	assert_eq "$before" "$(settings)"
}

test_follow_tunes_once_then_loads() {
	local follower

	tune_reset
	tune_show "$small" text 7 --delay 4
	cat9883c-tune --follow --save profile >log 2>&1 &
	follower=$!
	trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT
	wait_for 20 says 'Saved as .480x280'
	tune_show "$other" desktop 7 --delay 9
	wait_for 20 says 'Saved as .512x300'
	phase_is 25

	# Beside a capture the new timings have to wait.
	start_capture
	kill -STOP $capturing
	tune_show "$small" text 7 --delay 4
	wait_for 20 says 'waiting for the other program'
	phase_is 25
	kill -KILL $capturing
	wait_for 20 says 'Loaded .480x280'
	[ "$(tune_psnr)" -ge 40 ] || fail "$(<log)"
	kill $follower
	wait $follower
}

test_follow_sets_controls_beside_gstreamer() {
	printf 'version=1\n[a]\nmodeline=%s\nsampling_phase=3\n[b]\nmodeline=%s\nsampling_phase=29\n' \
		"$(tune_modeline cea-720x288p)" "$(tune_modeline pc98-640x400@56-24k)" >profile
	tune_reset
	simctl source --mode cea-720x288p
	trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT
	cat9883c-tune --follow --load profile >log 2>&1 &
	wait_for 10 phase_is 3
	gst-launch-1.0 -v v4l2src ! fakesink >pipeline 2>&1 &
	wait_for 20 grep -q 'height=(int)288' pipeline
	simctl source --mode pc98-640x400@56-24k
	wait_for 20 grep -q 'height=(int)400' pipeline
	wait_for 10 phase_is 29
	sleep 1
	kill -0 $! || fail "$(<pipeline)"
}

test_snapshot_and_pipeline_have_the_native_pixels() {
	local elements

	tune_reset
	tune_show "$(tune_modeline snes-256x240p)" art 8 --sync composite --delay 5
	assert_contains "$(cat9883c-tune --json --quiet --snapshot native.ppm)" '"machine":"NES'
	[ "$(tune_ppm_psnr native.ppm)" -ge 40 ]

	elements=$(cat9883c-tune --steps none --pipeline 2>log)
	# shellcheck disable=SC2086 # As users write it.
	gst-launch-1.0 -v ${elements/v4l2src/v4l2src num-buffers=2} ! videoconvert ! pnmenc ! \
		multifilesink location=played.ppm >log 2>&1 || fail "$elements: $(<log)"
	assert_contains "$(grep pnmenc log)" 'pixel-aspect-ratio=(fraction)8/7'
	pic compare native.ppm played.ppm 0
}

test_pipeline_marks_interlace() {
	local elements

	tune_reset
	tune_show "$(tune_modeline component-480i)" desktop 1 --sync composite
	elements=$(cat9883c-tune --quiet --modeline "$(tune_modeline component-480i)" --pipeline)
	# shellcheck disable=SC2086 # As users write it.
	gst-launch-1.0 -v ${elements/v4l2src/v4l2src num-buffers=1} ! videoconvert ! pnmenc ! \
		multifilesink location=played.ppm >log 2>&1 || fail "$elements: $(<log)"
	assert_contains "$(grep pnmenc log)" 'interlace-mode=(string)interleaved'
	assert_contains "$(grep pnmenc log)" 'pixel-aspect-ratio=(fraction)10/11'
	pic compare source.ppm played.ppm 2
}

test_picture_that_cannot_be_tuned_is_delivered_with_a_warning() {
	tune_reset
	tune_show "$(tune_modeline pc98-640x400@56-24k)" flat 0
	assert_contains "$(cat9883c-tune --json --quiet --snapshot flat.ppm 2>log)" \
		'"uncertain":["clock","phase"'
	says 'warning: .*full of text' || fail "$(<log)"
	[ "$(tune_ppm_psnr flat.ppm)" -ge 40 ]

	echo old >flat.ppm
	tune_expect_failure 6 'full of text' --steps all --snapshot flat.ppm
	assert_eq old "$(<flat.ppm)"
}

test_refusal_leaves_timings_for_this_source() {
	tune_reset
	tune_show "$(tune_modeline pc98-640x400@56-24k)" flat 0
	tune_expect_failure 6 'now a guess, 640x400'
	assert_contains "$(v4l2-ctl --get-dv-timings)" 'Total height: 440'
}

test_profile_is_not_applied_to_another_machine() {
	local before

	tune_reset
	tune_show "$(tune_modeline snes-256x240p)" art 1 --sync composite
	cat9883c-tune --quiet --save profile --name console
	odd_settings
	before=$(settings)
	tune_show "$(tune_modeline amiga-ntsc-640x200)" text 1 --sync composite
	tune_expect_failure 8 'no section' --load profile
	tune_expect_failure 8 'cannot fit' --load profile --name console
	# The same syncs to the last digit, and other pixels.
	tune_show '13.462 640 696 758 855 224 237 240 262 -hsync -vsync' text 1 --sync composite
	tune_expect_failure 8 'does not have the pixel clock of [console]' --load profile
	tune_show "$small" text 1
	tune_expect_failure 8 'cannot fit' --load profile --name console
	assert_eq "$before" "$(settings)"
}

# The first release of the tool saved this file, from these sources.
test_released_profile_loads_whole() {
	local profile=/opt/cat/tests/tune/released.conf

	odd_settings
	tune_show "$small" art 6 --delay 30 --level 650
	cat9883c-tune --quiet --load $profile
	[ "$(tune_psnr)" -ge 40 ] || fail "$(settings)"
	tune_show "$(tune_modeline snes-256x240p)" art 1 --sync composite --delay 2 --level 800
	cat9883c-tune --quiet --load $profile --snapshot native.ppm
	[ "$(tune_ppm_psnr native.ppm)" -ge 40 ] || fail "$(settings)"
}
