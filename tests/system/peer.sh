# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: it6610-peer
# The kernel's own ite-it66121 against the transmitter model: neither was written for the other.

# shellcheck source=tests/system/lib/monitor.sh
. /opt/cat/tests/system/lib/monitor.sh

connector=/sys/class/drm/card0-HDMI-A-1

connector_is() {
	[ "$(<$connector/status)" = "$1" ]
}

test_reads_the_edid() {
	local kind

	for kind in dvi hdmi-4-blocks hdmi; do
		simctl sink $kind --save want.bin
		kmsctl modes >/dev/null
		cmp want.bin $connector/edid
	done
}

test_hears_of_a_hot_plug() {
	simctl sink off
	wait_for 1 connector_is disconnected
	simctl sink hdmi
	wait_for 1 connector_is connected
}

test_lights_the_monitor() {
	pic noise 640 480 1 want.ppm
	light 640x480 want.ppm
	assert_sink protocol=hdmi
	assert_sink mode=640x480p60
	simctl screenshot got.ppm
	pic compare want.ppm got.ppm 0
}

test_its_avi_infoframe_arrives() {
	light 1280x720@50
	assert_sink vic=19
	assert_sink standard=yes
}

test_modetest_flips_pages() {
	local id

	id=$(<$connector/connector_id)
	sleep 1.5 | modetest -M catsim -s "$id:640x480" -v 2>rates >/dev/null
	assert_contains "$(<rates)" 'freq: '
	awk '/^freq/ && ($2 + 0 < 57 || $2 + 0 > 63) { exit 1 }' rates
}

test_differs_in_the_input_pll_above_80_mhz() {
	kmsctl show 1280x1024@60
	await_sink problem='the input PLL is set wrongly for the clock'
}

# Linux 6.12 sends HDMI. Linux 7.3 chooses DVI, but leaves the packets on.
gets_packets() {
	sink_has problem='HDMI to a DVI monitor' || sink_has problem='packets on a DVI link'
}

test_differs_in_sending_packets_to_dvi() {
	simctl sink dvi
	kmsctl show 800x600@60.3
	wait_for 5 gets_packets
}

test_differs_by_these_violations_and_no_others() {
	simctl sink hdmi
	light 640x480
	assert_eq 'tx-output-early tx-unknown-bits' "$(simctl violations | cut -d' ' -f1 | sort | xargs)"
}
