# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: capture-hdmi minimal
# more boards under stress: cat6611
# The CAT6612 as a DRM bridge, on a host that makes the connector and on one that asks for it.

# shellcheck source=tests/system/lib/hdmi.sh
. /opt/cat/tests/system/lib/hdmi.sh

driver=/sys/bus/i2c/drivers/cat6612

test_modetest_sets_a_mode() {
	plug hdmi
	assert_contains "$(modetest -M catsim -c)" 1920x1080

	sleep 3 | modetest -M catsim -s "$(<"$(connector_dir)/connector_id"):640x480" >/dev/null &
	wait_status sink.picture yes
	assert_eq 640x480p60 "$(status sink.mode)"
	wait $!
}

test_rgb_is_exact() {
	plug hdmi-selectable
	pic noise 720 480 1 noise.ppm
	kmsctl show 720x480@60 noise.ppm
	monitor_shows noise.ppm 0
}

test_black_is_black_on_every_monitor() {
	local kind

	for kind in hdmi hdmi-rgb dvi; do
		plug $kind
		shows_mode '27 720 736 798 858 480 489 495 525 -hsync -vsync' "" 720x480
	done
}

test_broadcast_rgb_overrules_the_range() {
	plug hdmi-selectable
	shows_mode 720x480@60
	trap "kmsctl set 'Broadcast RGB' Automatic" EXIT

	kmsctl set 'Broadcast RGB' 'Limited 16:235'
	wait_status sink.range limited
	monitor_shows 720x480.ppm 1

	# Such a monitor gets YCbCr by default. The choice outlasts a replug and a modeset.
	kmsctl set 'Broadcast RGB' Full
	plug hdmi
	kmsctl show 720x576@50
	wait_status sink.picture yes
	assert_contains "$(status sink.encoding)" rgb

	kmsctl set 'Broadcast RGB' Automatic
	wait_status sink.encoding ycbcr444
}

test_a_test_commit_changes_nothing() {
	plug hdmi
	shows_mode 640x480
	kmsctl test 'Content Protection' Desired
	kmsctl test 'Broadcast RGB' 'Limited 16:235'
	sleep 1

	assert_eq "no full" "$(status sink.encrypted) $(status sink.range)"
}

test_480i_is_doubled_once() {
	plug hdmi
	shows_mode 720x480i@60
	assert_eq 720x480i60 "$(status sink.mode)"
	assert_eq yes "$(status sink.standard)"
}

test_monitor_returns_without_a_modeset() {
	plug hdmi
	shows_mode 640x480

	plug dvi
	monitor_shows 640x480.ppm 0
	assert_eq dvi "$(status sink.protocol)"

	simctl sink hdmi
	wait_status sink.protocol hdmi
	monitor_shows 640x480.ppm 0
}

test_no_edid_gives_fallback_modes() {
	plug no-edid
	assert_contains "$(kmsctl modes)" 1024x768
	shows_mode 640x480
	assert_eq dvi "$(status sink.protocol)"
}

test_impossible_modes_are_refused() {
	plug hdmi
	shows_mode 640x480
	assert_fails kmsctl show '173 1920 2048 2248 2576 1080 1083 1088 1120 -hsync +vsync'
	assert_fails kmsctl show '13.5 720 739 801 858 480 488 494 525 -hsync -vsync interlace'
	monitor_shows 640x480.ppm 0
}

test_forced_connector_follows_the_users_edid() {
	local override
	override=$(echo /sys/kernel/debug/dri/0/HDMI-A-*/edid_override)

	plug hdmi --save hdmi.bin
	simctl fault hpd-low 1
	wait_for 2 connector_is disconnected

	# shellcheck disable=SC2064 # the names are known now
	trap "echo -n reset >$override; echo detect >$(connector_dir)/status" EXIT
	cat hdmi.bin >"$override"
	echo on >"$(connector_dir)/status"
	sleep 0.5
	connector_is connected
	shows_mode 640x480
	assert_eq hdmi "$(status sink.protocol)"
	[ "$BOARD" = minimal ] || wait_for 2 jack_is on
}

test_forced_connector_reads_the_edid_without_hpd() {
	plug hdmi --save hdmi.bin
	simctl fault hpd-open 1
	wait_for 2 connector_is disconnected

	trap 'probe' EXIT
	echo on >"$(connector_dir)/status"
	cmp hdmi.bin "$(connector_dir)/edid"
	shows_mode 640x480
	assert_eq hdmi "$(status sink.protocol)"
}

test_register_dump_is_harmless() {
	plug hdmi
	shows_mode 640x480
	cat /sys/kernel/debug/regmap/0-004d/registers >dump
	grep '^0*4: 15' dump
	grep '^0*15b: 01' dump
	assert_fails grep '^0*17:' dump
	shows_mode 640x480
}

test_resume_brings_the_picture_back() {
	plug hdmi
	shows_mode 640x480

	assert_contains "$(simctl asleep status)" tx.powered=no
	monitor_shows 640x480.ppm 0
}

test_unbinding_under_an_open_node() {
	plug hdmi
	shows_mode 640x480

	echo 0-004d >$driver/unbind
	assert_eq no "$(status sink.picture)"

	# Closing the node will call the bridge's hooks, so their module has to stay.
	assert_fails rmmod ite-cat6612
	kmsctl off || true

	wait_for 2 rmmod ite-cat6612
	modprobe ite-cat6612
	echo display >/sys/bus/platform/drivers_probe
	wait_for 5 test -e /sys/class/drm/card0
	shows_mode 640x480
}
