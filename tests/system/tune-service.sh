# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2154 # The library sets $service and $logged.
# cat9883c-tune as its service runs it.
# boards: capture-hdmi

# shellcheck source=tests/system/lib/tune.sh
. /opt/cat/tests/system/lib/tune.sh

small='13.100 480 500 550 613 280 284 287 305 +hsync -vsync'

# plug MODE PICTURE SEED [SIMCTL_OPTION...]
plug() {
	local modeline=$1

	[[ $1 == *' '* ]] || modeline=$(tune_modeline "$1")
	simctl source off
	tune_await 'no signal'
	tune_show "$modeline" "${@:2}"
}

start() {
	tune_reset
	simctl source off
	tune_start_service
	wait_for 10 tune_log_has 'no signal'
}

expect_exact_capture() {
	local db

	db=$(tune_psnr)
	[ "$db" -ge 40 ] || fail "$1: $db dB: $logged $(<log)"
}

test_five_machines_with_no_command() {
	local machine words round machines=(
		'snes-256x240p art 1 --sync composite --delay 3'
		'amiga-ntsc-640x200 desktop 2 --sync composite --delay 21 --level 820'
		'arcade15k-neogeo-320x224 art 3 --sync composite --delay 6 --level 900'
		'pc98-640x400@56-24k text 4 --delay 11 --level 640'
		'amiga-pal-640x256 desktop 5 --sync composite --delay 28'
	)

	start
	for round in 'Saved as' Loaded; do
		for machine in "${machines[@]}"; do
			read -ra words <<<"$machine"
			plug "${words[@]}"
			tune_await "$round"
			expect_exact_capture "$machine"
		done
	done
	assert_contains "$(cat9883c-tune --list)" '320x224 at 59.19 Hz; Neo Geo'
	assert_eq 5 "$(grep -c '^\[' state/cat9883c-0-004c.conf)" sections

	# It also tells a later command how many samples make a pixel, and spares it the tuning.
	plug '5.648 280 296 322 359 220 236 239 268 -hsync -vsync' desktop 6
	tune_await 'Saved as'
	assert_eq '' "$(cat9883c-tune --snapshot native.ppm 2>&1 >/dev/null)" "steps"
	[ "$(tune_ppm_psnr native.ppm)" -ge 40 ]
	kill "$service"
	wait "$service"
}

test_unit_and_udev_rule_find_the_digitiser() {
	local service=/opt/cat/tools/cat9883c-tune/service driver nodes

	nodes=$(grep -o '/sys/[^;]*' $service/cat9883c-tune.service)
	nodes=$(compgen -G "$nodes")
	assert_eq v4l-subdev0 "${nodes##*/}"
	driver=$(readlink /sys/class/video4linux/v4l-subdev0/device/driver)
	grep -q "DRIVERS==\"${driver##*/}\"" $service/70-cat9883c-tune.rules
}

test_dos_goes_from_text_to_graphics_and_back() {
	local text graphics

	text=$(tune_modeline dos-720x400@70) graphics=$(tune_modeline dos-640x400@70)
	start
	tune_show "$text" text 1 --delay 5
	tune_await 'Saved as [720x400@70]'
	tune_show "$graphics" art 1 --delay 9
	tune_await 'Saved as [640x400@70]'
	expect_exact_capture graphics
	tune_show "$text" text 2 --delay 5
	tune_await 'Loaded [720x400@70]'
	expect_exact_capture text
}

test_another_computer_in_the_same_mode_gets_its_own_phase() {
	start
	plug "$small" desktop 1 --delay 2
	tune_await 'Saved as'
	plug "$small" desktop 1 --delay 16
	tune_await 'Saved as'
	expect_exact_capture "the second computer"
}

test_black_screen_is_tuned_once_it_shows_something() {
	start
	plug snes-256x240p black 1 --sync composite
	tune_await 'cat9883c-tune: '
	assert_contains "$(v4l2-ctl --get-dv-timings)" 'Total height: 262'
	tune_show "$(tune_modeline snes-256x240p)" art 1 --sync composite
	tune_await 'Saved as'
	expect_exact_capture "after a black screen"
}

# The first picture is the middle of the second, with the same syncs.
test_window_grows_and_never_shrinks() {
	local middle='13.100 320 420 470 613 200 244 247 305 +hsync -vsync' whole

	start
	plug "$middle" text 1
	tune_await 'Saved as'
	tune_show "$small" desktop 1
	wait_for 40 grep -q '^lit = 113 21 480 280' state/cat9883c-0-004c.conf
	expect_exact_capture "the whole picture"
	whole=$(grep -v _mv state/cat9883c-0-004c.conf)

	plug "$middle" text 1
	tune_await Loaded
	sleep 4
	assert_eq "$whole" "$(grep -v _mv state/cat9883c-0-004c.conf)"
}

test_applications_start_at_any_moment_of_tuning() {
	local pause

	start
	plug snes-256x240p art 1 --sync composite --delay 7
	wait_for 10 tune_log_has 'mode '
	for pause in 0 0.05 0.1 0.15 0.2 0.3 0.4 0.5; do
		sleep $pause
		v4l2-ctl --set-fmt-video pixelformat=RGB3 --stream-mmap --stream-count=2 \
			--stream-to=frames >capture.log 2>&1
		[[ -s frames && $(<capture.log) != *@(fail|busy|error)* ]] ||
			fail "after $pause s: $(<capture.log)"
		rm frames
	done
	tune_await 'Saved as'
	expect_exact_capture "after the interruptions"
}

test_settings_by_hand_and_edits_of_the_profile_are_respected() {
	start
	plug "$small" desktop 1
	tune_await 'Saved as'
	sed -i 's/^brightness = .*/brightness = 9/; /^lit/d' state/cat9883c-0-004c.conf
	tune_await Loaded
	assert_eq 'brightness: 9' "$(v4l2-ctl --get-ctrl brightness)"
	v4l2-ctl --set-ctrl sampling_phase=12
	sleep 4
	assert_eq 'sampling_phase: 12' "$(v4l2-ctl --get-ctrl sampling_phase)"
	grep -q '^brightness = 9' state/cat9883c-0-004c.conf
}
