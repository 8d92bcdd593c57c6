# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: minimal
# The "Content Protection" property, set by a KMS client, against each kind of monitor.

# shellcheck source=tests/system/lib/monitor.sh
. /opt/cat/tests/system/lib/monitor.sh

# The monitor's key and that of the first device behind it, high byte first.
BKSV='\x14\xf7\x61\x03\xb7'
DEVICE_KSV='\x35\x79\x6a\x17\x2c'

protection_is() {
	[ "$(kmsctl get 'Content Protection')" = "$1" ]
}

# desire KIND HDCP
desire() {
	simctl sink "$1" --hdcp "$2"
	light 640x480
	kmsctl set 'Content Protection' Undesired
	await_sink encrypted=no picture=yes
	dmesg -C
	kmsctl set 'Content Protection' Desired
}

becomes_enabled() {
	await_sink encrypted=yes picture=yes
	wait_for 1 protection_is Enabled
}

# stays_desired REASON: through several retries, with one line in the log.
stays_desired() {
	local round line lines=() count

	simctl bus --reset
	for ((round = 0; round < 32; round++)); do
		nap 0.25
		assert_sink encrypted=no
	done
	protection_is Desired

	# Debian's kernel also reports each time that it finds no revocation list.
	while read -r line; do
		[[ $line == *display_hdcp_srm.bin* ]] || lines+=("$line")
	done <<<"$(dmesg)"
	assert_eq 1 ${#lines[@]} "lines in the log (${lines[*]})"
	assert_contains "${lines[0]}" "$1"

	# At 90 us a byte, an eighth of the bus.
	count=$(simctl bus 0x4d)
	[ "${count##*bytes=}" -lt 11000 ] || fail "a flood on the bus: $count"
}

# A first-generation SRM with one key. The kernel does not check its signature.
revoke() {
	printf %b '\x80\x00\x00\x01\x01\x00\x00\x31\x01' "$1" >display_hdcp_srm.bin
	head -c 40 /dev/zero >>display_hdcp_srm.bin
	echo -n "$PWD" >/sys/module/firmware_class/parameters/path
}

test_a_receiver() {
	simctl source off
	pic noise 640 480 1 want.ppm
	desire hdmi receiver
	becomes_enabled
	kmsctl show 640x480 want.ppm
	nap 5
	protection_is Enabled
	simctl screenshot got.ppm
	pic compare want.ppm got.ppm 0

	kmsctl set 'Content Protection' Undesired
	await_sink encrypted=no picture=yes
	protection_is Undesired
}

test_a_dvi_receiver() {
	desire dvi receiver
	becomes_enabled
}

test_repeaters_with_no_two_and_six_devices() {
	local devices

	for devices in 255 2 6; do
		simctl fault hdcp-devices $devices
		desire hdmi repeater
		becomes_enabled
	done
}

test_a_monitor_without_hdcp_keeps_its_picture() {
	desire hdmi none
	stays_desired 'does not support HDCP'
	assert_sink picture=yes
}

test_an_invalid_bksv() {
	simctl fault hdcp-bad-bksv
	desire hdmi receiver
	stays_desired '(Bksv) is invalid'
}

test_protection_that_a_modeset_ends_gives_a_uevent() {
	local before

	desire hdmi receiver
	becomes_enabled
	simctl fault hdcp-bad-bksv
	before=$(</sys/kernel/uevent_seqnum)
	light 720x480
	nap 1

	protection_is Desired
	assert_eq $((before + 1)) "$(</sys/kernel/uevent_seqnum)" "the number of the last uevent"
}

test_a_revoked_bksv() {
	revoke "$BKSV"
	desire hdmi receiver
	stays_desired '(Bksv) is revoked'
}

test_a_revoked_device_behind_a_repeater() {
	revoke "$DEVICE_KSV"
	desire hdmi receiver
	becomes_enabled
	desire hdmi repeater
	stays_desired 'behind the repeater is revoked'
}

test_a_wrong_v() {
	simctl fault hdcp-bad-v
	desire hdmi repeater
	stays_desired "V'"
}

test_more_devices_than_the_chip_takes() {
	simctl fault hdcp-devices 7
	desire hdmi repeater
	stays_desired 'too many devices'
}

test_more_devices_than_the_repeater_takes() {
	simctl fault hdcp-devices 128
	desire hdmi repeater
	stays_desired 'too many devices'
}

test_too_many_levels() {
	simctl fault hdcp-too-deep
	desire hdmi repeater
	stays_desired 'too many levels'
}

test_a_repeater_that_never_answers_blocks_no_modeset() {
	simctl fault hdcp-never-ready
	desire hdmi repeater
	stays_desired 'not ready'
	kmsctl show 800x600@60.3
	await_sink mode=800x600p60
}

a_broken_link_returns_to_desired_and_mends() {
	desire hdmi receiver
	becomes_enabled
	simctl fault hdcp-link
	# The chip compares Ri every 128 frames.
	nap 2.5
	stays_desired 'link check failed'
	simctl fault none
	becomes_enabled
}

comes_back_after_each_upset() {
	desire hdmi repeater
	becomes_enabled

	kmsctl show 800x600@60.3
	sink_has encrypted=yes || protection_is Desired
	becomes_enabled

	simctl sink off
	wait_for 1 protection_is Desired
	simctl sink hdmi
	becomes_enabled

	simctl fault ddc-hang
	echo detect >/sys/class/drm/card0-HDMI-A-1/status
	becomes_enabled

	simctl fault tx-brownout
	becomes_enabled
}

test_a_broken_link() {
	a_broken_link_returns_to_desired_and_mends
}

test_a_mode_change_a_replug_a_ddc_abort_and_a_brownout() {
	comes_back_after_each_upset
}

test_edid_reads_share_the_bus() {
	local round

	desire hdmi receiver
	becomes_enabled
	for round in 1 2 3 4; do
		echo detect >/sys/class/drm/card0-HDMI-A-1/status
		nap 1.3
		sink_has encrypted=yes || fail "lost in round $round"
	done
	protection_is Enabled
}

test_the_same_with_an_interrupt() {
	change_board audio-graph
	a_broken_link_returns_to_desired_and_mends
}

test_on_the_hosts_own_connector() {
	change_board capture-hdmi
	comes_back_after_each_upset
}
