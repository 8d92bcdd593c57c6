# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: capture-hdmi
# Probing in any order, short of memory, and from device trees that are wrong.

# shellcheck source=tests/system/lib/stress.sh
. /opt/cat/tests/system/lib/stress.sh

overlay() {
	kmsctl off 2>/dev/null || true
	simctl overlay off
	dmesg -C
	simctl overlay "/opt/cat/boards/$1.dtbo"
	simctl sink hdmi 2>/dev/null || true
	nap 1
}

# expect_refusal DRIVER CAUSE
expect_refusal() {
	local lines

	assert_fails is_bound "$1"
	lines=$(dmesg | grep "$1 0-004.: error" || true)
	assert_eq 1 "$(grep -c . <<<"$lines")" "messages of $1 ($lines)"
	assert_contains "$lines" "$2"
}

test_any_order_of_probing() {
	local modules=(ite-cat9883c ite-cat6612 catsim-capture catsim-display catsim-audio)
	local round i j swap

	RANDOM=5
	for ((round = $(rounds 1 20); round > 0; round--)); do
		simctl overlay off
		wait_for 3 rmmod "${modules[@]}"
		simctl overlay /opt/cat/boards/capture-hdmi.dtbo
		simctl sink hdmi
		for ((i = ${#modules[@]} - 1; i >= 0; i--)); do
			j=$((RANDOM % (i + 1)))
			swap=${modules[j]} modules[j]=${modules[i]} modules[i]=$swap
			modprobe "$swap"
		done
		show_pictures
		expect_pictures
		kmsctl off
	done
}

# fail_each_allocation DRIVER STEP
fail_each_allocation() {
	local n left=0 failures=0

	unbind "$1"
	exec 3>"/sys/bus/i2c/drivers/$1/bind" 4<>/proc/self/fail-nth
	for ((n = 1; left == 0; n += $2)); do
		((n < 5000)) || fail "$1 does not stop allocating"
		echo $n >&4
		echo "${CLIENT[$1]}" >&3 2>&- || ((++failures))
		read -r left </proc/self/fail-nth || left=0
		echo 0 >&4
		! is_bound "$1" || unbind "$1"
	done
	exec 3>&- 4>&-

	((failures * $2 > 15)) || fail "only $failures probes of $1 failed in $n allocations"
	bind "$1"
}

# Without the hosts, so that only the drivers' own allocations count.
test_each_failed_allocation() {
	local hosts=(catsim-capture catsim-display) host

	for host in capture display; do
		echo $host >/sys/bus/platform/drivers/catsim-$host/unbind
	done
	echo sound >/sys/bus/platform/drivers/asoc-simple-card/unbind
	wait_for 3 rmmod "${hosts[@]}"
	echo N >/sys/kernel/debug/failslab/ignore-gfp-wait
	echo 0 >/sys/kernel/debug/failslab/verbose

	fail_each_allocation cat9883c $((STRESS && SCALE >= 100 ? 1 : 8))
	fail_each_allocation cat6612 $((STRESS && SCALE >= 100 ? 1 : 8))

	modprobe -a "${hosts[@]}"
	echo sound >/sys/bus/platform/drivers/asoc-simple-card/bind
	show_pictures
	expect_pictures
}

test_supplies_that_come_late() {
	local regulator=/sys/bus/platform/drivers/reg-fixed-voltage

	overlay late-supplies
	unbind cat9883c
	unbind cat6612
	echo late-3v3 >$regulator/unbind
	probe i2c 0-004c
	probe i2c 0-004d
	assert_fails is_bound cat9883c
	assert_fails is_bound cat6612
	assert_eq 2 "$(grep -c '^0-004[cd]' /sys/kernel/debug/devices_deferred)" "deferred chips"

	echo late-3v3 >$regulator/bind
	probe_display
	show_pictures
	expect_pictures

	# The overlay would remove the regulator before its users.
	unbind cat9883c
	unbind cat6612
}

# Without the audio host, the only node that the sound card touches, and leaks, is the host's.
test_no_reference_to_a_node_is_kept() {
	local board

	kmsctl off 2>/dev/null || true
	simctl overlay off
	rmmod catsim-audio
	for board in capture-hdmi minimal direct; do
		overlay $board
		is_bound cat9883c
		is_bound cat6612
		simctl overlay off
		assert_eq "" "$(dmesg | grep 'expected refcount' | grep -v ' /audio$')" "on $board"
	done
	modprobe catsim-audio
}

test_no_endpoint() {
	overlay wrong-no-endpoint
	expect_refusal cat9883c "no endpoint"
	expect_refusal cat6612 "no endpoint"
}

test_impossible_bus_width() {
	overlay wrong-bus-width
	expect_refusal cat9883c "bus-width is 7"
	expect_refusal cat6612 "bus-width is 7"
}

test_swapped_addresses() {
	overlay wrong-addresses
	expect_refusal cat9883c swapped
	expect_refusal cat6612 swapped
}

test_no_chip() {
	overlay wrong-no-chip
	expect_refusal cat9883c "no chip answers"
	expect_refusal cat6612 "no chip answers"
}
