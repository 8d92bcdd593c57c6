# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: capture-hdmi
# The recipes of the bring-up and troubleshooting pages do what the pages say.

# shellcheck source=tests/system/lib/recipes.sh
. /opt/cat/tests/system/lib/recipes.sh
# shellcheck source=tests/system/lib/symptoms.sh
. /opt/cat/tests/system/lib/symptoms.sh
# shellcheck source=tests/system/lib/monitor.sh
. /opt/cat/tests/system/lib/monitor.sh

# diagnosis_has LINE...
diagnosis_has() {
	local line

	run_recipe troubleshooting "Dark monitor"
	for line; do
		assert_contains "$(<recipe.log)" "$line"
	done
}

test_dark_monitor() {
	simctl sink off
	diagnosis_has "Hot-plug: no"
	simctl sink hdmi
	diagnosis_has "Hot-plug: yes" "Resets: 0x1d"
	light 640x480
	diagnosis_has "Video stable: yes" "Receiver sense: yes" "Resets: 0x15"
	kmsctl off
	diagnosis_has "Resets: 0x1d"
}

test_bring_up() {
	cause blur
	run_recipe bring-up "1. Find the chips"
	assert_contains "$(<recipe.log)" "UU UU"
	assert_contains "$(<before.txt)" "CAT6612 flag, clear on a CAT6611: yes"
	run_recipe bring-up "2. Describe the board"
	run_recipe bring-up "3. See the signal"
	assert_contains "$(<recipe.log)" "Lines per Vsync: 525"

	run_recipe bring-up "4. Capture a picture"
	gst-launch-1.0 -q filesrc location=first.png ! pngdec ! videoconvert ! \
		video/x-raw,format=RGB ! pnmenc ! filesink location=got.ppm
	pic compare sent.ppm got.ppm 3

	run_recipe bring-up "5. Light the monitor" &
	await_sink picture=yes mode=640x480p60
	wait $!
	assert_eq connected "$(head -n 1 recipe.log)"

	run_recipe bring-up "6. Make a report"
	assert_contains "$(<report.txt)" "Hot-plug: yes"
}

# cured SYMPTOM TITLE
cured() {
	cause "$1"
	snapshot
	assert_fails pic compare sent.ppm got.ppm 30
	run_recipe troubleshooting "$2"
	snapshot
	pic compare sent.ppm got.ppm 3
}

test_bands() {
	cured bands "Vertical bands"
}

test_blur() {
	cured blur "Blur or shimmer"
}

test_shift() {
	cured shift "Shifted picture"
}

test_dim() {
	cured dim "Dim picture"
}

test_streaks() {
	cured clamp "Dark streaks"
}

# The host delivers 4:2:2, which only a smooth picture survives.
test_tint() {
	cause tint
	send_picture smooth 800x600 800x600@60 --ypbpr
	snapshot
	assert_fails pic compare sent.ppm got.ppm 30
	run_recipe troubleshooting "Green tint"
	snapshot
	pic compare sent.ppm got.ppm 8
}
