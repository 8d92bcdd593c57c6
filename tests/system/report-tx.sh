# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: lone-transmitter
# cat-report --write-registers names the transmitter's readings, and puts the chip back.
# Each run is under a seeded mix of all readings. Four runs in a row go through every value
# of those that it settles.

# shellcheck source=tests/system/lib/monitor.sh
. /opt/cat/tests/system/lib/monitor.sh
# shellcheck source=tests/system/lib/report.sh
. /opt/cat/tests/system/lib/report.sh

SEED=${SEED:-6612}
ROUNDS=$((STRESS ? 4 : 1))
ALWAYS='tx-device-id tx-revision tx-variant-flag tx-clear-registers tx-bank1-low tx-avi-bits
	tx-rx-sense tx-masked-events tx-fifo-burst tx-fifo-room'
WITHOUT_DRIVER='tx-reset-values tx-ddc-event-clear tx-soft-reset-registers tx-soft-reset-bit'
WITH_PICTURE='tx-pll-lock-bits tx-lock-ms'

# new_board BOARD ROUND SALT
new_board() {
	draw_readings tx "$2" "$3"
	board "$1" "${settings[@]}"
}

settle() {
	/opt/cat/scripts/cat-report --write-registers 0 0x4d >report.txt
	assert_eq '' "$(simctl violations)" violations
	check_report tx
}

# All settings of both banks, in one transfer.
registers() {
	i2ctransfer -fy 0 w1@0x4d 0x04 r2 w1 0x09 r3 w1 0x0f r6 w1 0x58 r2 w1 0x61 r132 \
		w2 0x0f 1 w1 0x30 r106 w2 0x0f 0
}

# As a boot loader might: these differ from what any reset leaves.
set_some_registers() {
	i2ctransfer -fy 0 w4@0x4d 0x73 1 2 3 w3 0xe1 0x01 0x1b w2 0x0f 1 w4 0x58 0x12 0x28 0x01 \
		w2 0x0f 0
}

# shellcheck disable=SC2086 # lists of names
test_without_a_driver() {
	local round before

	for ((round = 0; round < ROUNDS; round++)); do
		new_board lone-transmitter $round 0
		sleep 0.02
		set_some_registers
		before=$(registers && i2ctransfer -fy 0 w1@0x4d 0x0c r2)
		settle
		assert_eq "$before" "$(registers && i2ctransfer -fy 0 w1@0x4d 0x0c r2)"
		assert_settled $ALWAYS $WITHOUT_DRIVER
	done
	assert_each_value_named $ALWAYS $WITHOUT_DRIVER
}

has_switched_the_output_off() {
	[ "$(i2cget -f -y 0 0x4d 0x61)" != 0x00 ]
}

test_an_interrupted_run_restores_the_picture() {
	local before status=0

	board bare-hdmi
	light 640x480
	# The driver's second read of the EDID moves the DDC offset.
	sleep 0.2
	before=$(registers)
	/opt/cat/scripts/cat-report --write-registers 0 0x4d >/dev/null &
	wait_for 10 has_switched_the_output_off
	kill $!
	wait $! || status=$?
	assert_eq 143 $status
	await_sink picture=yes
	assert_eq "$before" "$(registers)"
}

# shellcheck disable=SC2086 # lists of names
test_under_a_picture() {
	local round

	pic noise 640 480 1 want.ppm
	for ((round = 0; round < ROUNDS; round++)); do
		new_board bare-hdmi $round 1
		light 640x480 want.ppm
		sleep 0.2
		settle
		assert_settled $ALWAYS $WITH_PICTURE
		[ "${truth[tx-masked-events]}" = lost ] ||
			assert_settled tx-frame-events tx-ddc-event-clear
		[ "${truth[tx-masked-events]} ${truth[tx-stable-flag]}" != 'latch drops-late' ] ||
			assert_settled tx-stable-flag

		await_sink picture=yes protocol=hdmi
		simctl screenshot got.ppm
		pic compare want.ppm got.ppm 0
		simctl sink dvi
		await_sink picture=yes protocol=dvi
		assert_fails grep 'lost its registers' <(dmesg)
	done
	assert_each_value_named $ALWAYS $WITH_PICTURE
}

test_a_driver_that_polls_is_left_alone() {
	board minimal
	simctl bus --reset
	/opt/cat/scripts/cat-report --write-registers 0 0x4d >report.txt
	assert_contains "$(<report.txt)" 'tx-fifo-burst: not settled: its driver may use the chip'
	assert_contains "$(<report.txt)" 'tx-device-id=611'
	assert_fails grep -E '^0x4d [0-9.]+ w[0-9]+ (0[4-9]|61) [0-9a-f]{2}' <(simctl bus --log)
}
