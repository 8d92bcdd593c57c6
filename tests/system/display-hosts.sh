# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: tilcdc vc4-dpi
# The transmitter behind the kernel's own display drivers, with the overlays of real boards.

# shellcheck source=tests/system/lib/monitor.sh
. /opt/cat/tests/system/lib/monitor.sh
# shellcheck source=tests/system/lib/recipes.sh
. /opt/cat/tests/system/lib/recipes.sh

TRANSMITTER=/sys/bus/i2c/drivers/cat6612

# WHITE is what the wires leave of it.
if [ "$BOARD" = tilcdc ]; then
	HOST=/sys/bus/platform/drivers/tilcdc DEVICE=lcdc MODULE=tilcdc
	SECTION="BeagleBone LCDC" WHITE="248 252 248"
else
	HOST=/sys/bus/platform/drivers/vc4_dpi DEVICE=dpi MODULE=catsim-vc4
	SECTION="Raspberry Pi DPI" WHITE="252 252 252"
fi

# pixel N: R, G and B of that pixel of seen.ppm, which is 640x480.
pixel() {
	local rgb

	read -ra rgb < <(od -An -tu1 -j $((15 + 3 * $1)) -N 3 seen.ppm)
	echo "${rgb[*]}"
}

# The LCD controller finishes its frame before it takes another buffer.
screenshot() {
	await_sink picture=yes
	nap 0.05
	simctl screenshot seen.ppm
}

# shows_noise [WHITE]: a shift, or one wire in the wrong place, would show.
shows_noise() {
	local white=${1:-$WHITE}

	screenshot
	pic compare /tmp/noise.ppm seen.ppm $((255 - ${white%% *}))
}

light_noise() {
	[ -e /tmp/noise.ppm ] || pic noise 640 480 1 /tmp/noise.ppm
	light 640x480 /tmp/noise.ppm
}

# has_depth WHITE
has_depth() {
	light 640x480
	screenshot
	assert_eq "$1" "$(pixel 0)" white
	light_noise
	shows_noise "$1"
}

use_board() {
	kmsctl off
	simctl overlay off
	simctl overlay "/opt/cat/boards/$1.dtbo"
	simctl sink hdmi
	wait_for 5 test -e /dev/dri/card0
}

test_kmsctl_is_exact_to_the_depth_of_the_wires_through_a_replug() {
	has_depth "$WHITE"
	assert_sink protocol=hdmi "modeline=25.200 640 656 752 800 480 490 492 525 -hsync -vsync"

	simctl sink off
	nap 0.3
	simctl sink dvi
	await_sink picture=yes protocol=dvi
	shows_noise

	# The host reads the connector again, now that an EDID has rewritten it.
	simctl sink hdmi
	await_sink picture=yes protocol=hdmi
	kmsctl off
	light_noise
	shows_noise
	kmsctl off
}

# modetest's upper bars are grey, yellow, cyan, green, magenta, red and blue, at three quarters.
test_the_manuals_modetest_line_gives_its_bars() {
	local bars=() bar

	recipe display-hosts "$SECTION" | sed 's/HDMI-A-3/HDMI-A-1/' >recipe.sh
	grep -q modetest recipe.sh
	mkfifo enter
	bash recipe.sh <>enter &
	screenshot
	for bar in {0..6}; do
		bars+=("$(pixel $((45 + 91 * bar)))")
	done
	echo >enter
	wait $!

	assert_eq "192 192 192,192 192 0,0 192 192,0 192 0,192 0 192,192 0 0,0 0 192" \
		"$(IFS=, && echo "${bars[*]}")"
}

# Between them, these use every field of the LCD controller's timing registers.
test_the_rasters_are_those_of_the_standards() {
	light 1280x720@50
	assert_sink vic=19 "modeline=74.250 1280 1720 1760 1980 720 725 730 750 +hsync +vsync"
	light 1920x1080@24
	assert_sink vic=32 "modeline=74.250 1920 2558 2602 2750 1080 1084 1089 1125 +hsync +vsync"
	light '40 640 656 752 1056 400 412 414 449 -hsync +vsync'
	assert_sink "modeline=40.000 640 656 752 1056 400 412 414 449 -hsync +vsync"
	light 720x288
	assert_sink mode=720x288p50 repeat=2
	kmsctl off
}

test_no_interlaced_mode_is_offered_or_taken() {
	kmsctl modes >listed
	grep -q '^720x576@50' listed
	assert_fails grep 'i@' listed
	assert_fails kmsctl show '13.5 720 732 795 864 576 580 586 625 interlace dblclk'
}

test_the_overlays_sound_card_plays() {
	[ "$BOARD" = tilcdc ] || skip "this overlay has no sound"
	light 640x480
	aplay -q -D hw:0,0 -f S16_LE -c 2 -r 48000 /dev/zero &
	await_sink audio=48000
	kmsctl off
}

test_the_transmitter_can_go_while_it_is_in_use() {
	light_noise
	echo 0-004d >$TRANSMITTER/unbind
	await_sink picture=no
	assert_eq "" "$(kmsctl modes)"
	kmsctl show '40 800 840 968 1056 600 601 605 628 +hsync +vsync'
	echo 0-004d >$TRANSMITTER/bind
	kmsctl off

	# A host searches for its bridge only when it is bound.
	echo $DEVICE >$HOST/unbind
	echo $DEVICE >$HOST/bind
	light_noise
	shows_noise
	kmsctl off
}

# tilcdc frees what an open node still uses, whatever the bridge.
test_the_host_can_go_and_come_back() {
	light_noise
	[ "$BOARD" != tilcdc ] || kmsctl off
	echo $DEVICE >$HOST/unbind
	await_sink picture=no
	assert_eq off "$(status tx.output)"

	# DRM keeps the bridge attached to the old device until its node is closed.
	kmsctl off
	echo $DEVICE >$HOST/bind
	light_noise
	shows_noise
	kmsctl off

	rmmod $MODULE ite-cat6612
	modprobe -a $MODULE ite-cat6612
	wait_for 5 test -e /dev/dri/card0
}

test_the_host_follows_other_wirings() {
	[ "$BOARD" = vc4-dpi ] || skip "tilcdc does not read the connector"
	use_board vc4-dpi-16
	has_depth "248 252 248"
	use_board vc4-dpi-24
	has_depth "255 255 255"
}

test_a_wrong_description_spoils_the_picture() {
	if [ "$BOARD" = tilcdc ]; then
		use_board tilcdc-wrong-edge
	else
		use_board vc4-dpi-wrong-width
	fi
	light_noise
	screenshot
	assert_fails pic compare /tmp/noise.ppm seen.ppm 100
}
