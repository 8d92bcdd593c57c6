# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: capture-hdmi
# cat-report says what is there, and touches nothing that it should not.

# shellcheck source=tests/system/lib/monitor.sh
. /opt/cat/tests/system/lib/monitor.sh

report() {
	/opt/cat/scripts/cat-report "$@" >report.txt
}

says() {
	local line

	for line; do
		grep -qF -- "$line" report.txt || fail "'$line' is missing from: $(<report.txt)"
	done
}

# Runs the script with stand-ins for i2c-tools, which note each address and register in "reads".
spy_on_report() {
	mkdir -p bin
	cat >bin/i2cget <<-'END'
		#!/bin/sh
		echo "$4 $(($5))" >>reads
		exec /usr/sbin/i2cget "$@"
	END
	cat >bin/i2cdump <<-'END'
		#!/bin/sh
		seq -f "$6 %g" "${4%-*}" "${4#*-}" >>reads
		exec /usr/sbin/i2cdump "$@"
	END
	chmod +x bin/*
	PATH=$PWD/bin:$PATH report "$@"
}

assert_nothing_read_above_0x15() {
	says "Registers from 0x80: not read"
	assert_eq 21 "$(awk '$1 == "0x4c" { print $2 }' reads | sort -n | tail -n 1)" "last register"
}

test_a_working_board() {
	pic noise 640 480 1 want.ppm
	light 640x480 want.ppm
	spy_on_report
	says "ID: 0x00 0xca 0x11 0x16" "Hot-plug: yes" "Video stable: yes" "Bank 1 selected: no" \
		"Activity: HSYNC yes, VSYNC yes" "Signal: separate sync" " 00 ff ff ff ff ff ff 00"
	# The AVI infoframe names the mode: 640x480 is code 1.
	says "15b: 01"
	says "525 525 525 525 525 525 525 525"
	grep -qx '0x4d 22' reads
	assert_fails grep -x '0x4d 23' reads

	# The driver and the chip still agree on the bank, and it is bank 0.
	assert_eq 0x00 "$(i2cget -f -y 0 0x4d 0x0f)" bank
	assert_sink picture=yes
	simctl screenshot got.ppm
	pic compare want.ppm got.ppm 0
	light 720x480
	await_sink mode=720x480p60
}

test_bad_arguments() {
	assert_contains "$(report --interlaced 2>&1 || true)" "needs --write-registers"
	assert_contains "$(report 7 2>&1 || true)" "no I2C bus 7"
	assert_contains "$(report --bus 2>&1 || true)" "'--bus' is no option"
	assert_contains "$(report 0 0x50 2>&1 || true)" "not at 0x50"
	assert_contains "$(report 0x4c 2>&1 || true)" "bus before the address"
	assert_contains "$(report --cat9883c --ad9985 2>&1 || true)" "one part only"
	assert_fails report 0 1
}

test_an_ad9883a() {
	change_board ad9883a
	spy_on_report
	assert_nothing_read_above_0x15
}

test_chips_without_power() {
	kmsctl off
	echo 0-004c >/sys/bus/i2c/devices/0-004c/driver/unbind
	echo 0-004d >/sys/bus/i2c/devices/0-004d/driver/unbind
	assert_fails report
	says "driver none" "No answer"
}

test_chips_without_drivers() {
	simctl overlay off
	simctl overlay /opt/cat/boards/undescribed.dtbo
	assert_contains "$(report 2>&1 || true)" "give the number of its I2C bus"
	spy_on_report 0
	says "0x4c: undescribed" "Resets: 0x1c" " 69 d0 48 80"
	assert_nothing_read_above_0x15
	report --cat9883c 0
	says "Outputs driven: yes"
}
