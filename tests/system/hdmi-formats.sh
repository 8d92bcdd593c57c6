# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: hdmi-24
# The CAT6612's input formats, from the device tree through negotiation to whole pictures.
# Each format gets one mode, or with STRESS all that it can carry. KUnit always has them all.

# shellcheck source=tests/system/lib/hdmi.sh
. /opt/cat/tests/system/lib/hdmi.sh

sd='720x480i@60 720x576i@50'
narrow="$sd 640x480@60 1280x720@60 1920x1080i@60"
wide="$narrow 1920x1080@60 1600x1200@60"

wire() {
	kmsctl off 2>/dev/null || true
	simctl overlay off
	simctl overlay "/opt/cat/boards/hdmi-$1.dtbo"
	wait_for 5 test -e /sys/class/drm/card0
	simctl sink hdmi-selectable
	kmsctl modes >/dev/null
}

# carries FORMAT MODE ALL-MODES
carries() {
	local mode modes=$2 tolerance=3

	[[ $1 != rgb* ]] || tolerance=0
	[ -z "${STRESS:-}" ] || modes=$3

	echo "$1" >/sys/bus/platform/devices/display/bus_format
	for mode in $modes; do
		echo "$1 $mode"
		shows_mode "$mode" $tolerance
		kmsctl off
	done
}

test_24_lines() {
	wire 24
	carries rgb888-1x24 1600x1200@60 "$wide"
	carries yuv8-1x24 1280x720@60 "$wide"
	carries uyvy12-1x24 720x576i@50 "$wide"
}

test_24_lines_without_de_on_the_falling_edge() {
	wire 24-no-de
	carries rgb888-1x24 1920x1080@60 "$wide"
	carries yuv8-1x24 720x480i@60 "$wide"
}

test_20_lines_with_embedded_syncs() {
	wire 20-embedded
	carries uyvy10-1x20 1920x1080i@60 "$wide"
}

test_16_lines() {
	wire 16
	carries uyvy8-1x16 640x480@60 "$wide"
}

test_12_lines() {
	wire 12
	carries rgb888-2x12 640x480@60 "$narrow"
	carries yuv8-1x24 720x576i@50 "$narrow"
	carries uyvy12-2x12 720x480i@60 "$sd"
	assert_fails kmsctl show 1280x720@60
}

test_10_lines_with_embedded_syncs() {
	wire 10-embedded
	carries uyvy10-2x10 720x480i@60 "$narrow"
}

test_bt656() {
	wire 8-embedded
	carries uyvy8-2x8 720x576i@50 "$narrow"
	assert_contains "$(kmsctl modes)" 1920x1080i
	assert_fails grep -E '^(1920x1080@60|1600x1200)' <<<"$(kmsctl modes)"
}

# A DVI monitor takes only 8-bit RGB.
test_only_inputs_of_more_than_8_bits_are_dithered() {
	local row

	for row in '16 off' '20-embedded on'; do
		wire "${row% *}"
		plug dvi
		shows_mode 640x480 3
		assert_eq "${row#* }" "$(status tx.dither)"
	done
}
