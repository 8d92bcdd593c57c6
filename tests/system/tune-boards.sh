# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# cat9883c-tune where the driver cannot measure the frame rate, or the lines.
# boards: minimal ad9883a

# shellcheck source=tests/system/lib/tune.sh
. /opt/cat/tests/system/lib/tune.sh

test_unlisted_mode_from_frames() {
	local modeline='13.100 480 500 550 613 280 284 287 305 +hsync -vsync'

	tune_reset
	tune_show "$modeline" desktop 1 --delay 19 --level 880 --noise 1
	tune_expect_exact "$modeline" 19 --save profile
	tune_reset
	cat9883c-tune --quiet --load profile
	[ "$(tune_psnr)" -ge 40 ] || fail "$(<profile)"
}

test_service_tunes_once_then_loads() {
	local round modeline='13.100 480 500 550 613 280 284 287 305 +hsync -vsync'

	tune_reset
	simctl source off
	tune_start_service
	for round in 'Saved as' Loaded; do
		tune_await 'no signal'
		tune_reset
		tune_show "$modeline" desktop 1 --delay 19
		tune_await "$round"
		[ "$(tune_psnr)" -ge 40 ] || fail "$round: $(<log)"
		simctl source off
	done
}

# It has the lines and polarities of VGA, at another rate.
test_mac_is_not_taken_for_vga() {
	local modeline

	modeline=$(tune_modeline mac-640x480@67)
	tune_reset
	simctl source --mode "$modeline"
	assert_contains "$(cat9883c-tune --steps mode 2>&1)" "-> $modeline"
}
