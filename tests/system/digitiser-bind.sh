# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: capture-hdmi
# The digitiser's driver comes and goes without harm.

# shellcheck source=tests/system/lib/digitiser.sh
. "${BASH_SOURCE[0]%/*}/lib/digitiser.sh"

driver=/sys/bus/i2c/drivers/cat9883c

expect_capture() {
	wait_for 5 test -e /dev/video0
	send_picture noise 640x480 640x480@60
	lock_on 640x480p60
	grab RGB3 rgb24
	pic compare sent.ppm got.ppm 1
}

test_unbinding_with_the_node_open() {
	local listener

	v4l2-ctl -d /dev/v4l-subdev0 --poll-for-event ctrl=brightness >/dev/null 2>&1 &
	listener=$!
	exec 3</dev/v4l-subdev0
	sleep 0.2
	echo 0-004c >$driver/unbind
	echo 0-004c >$driver/bind
	kill $listener 2>/dev/null || true
	exec 3<&-

	expect_capture
}

# Without the host, so that only the driver's own allocations count.
test_each_failed_allocation_in_probe() {
	local host host_driver n left=0 failures=0

	host=$(readlink -f /sys/class/video4linux/video0/device)
	host_driver=$(readlink -f "$host/driver")
	echo "${host##*/}" >"$host_driver/unbind"
	echo N >/sys/kernel/debug/failslab/ignore-gfp-wait
	echo 0 >/sys/kernel/debug/failslab/verbose
	echo 0-004c >$driver/unbind
	exec 3>$driver/bind 4<>/proc/self/fail-nth

	for ((n = 1; left == 0; n++)); do
		((n < 2000)) || fail "probe does not stop allocating"
		echo $n >&4
		echo 0-004c >&3 2>&- || ((++failures))
		read -r left </proc/self/fail-nth || left=0
		echo 0 >&4
		[ ! -e $driver/0-004c ] || echo 0-004c >$driver/unbind
	done

	((failures > 30)) || fail "only $failures of $n probes failed"
	echo 0-004c >&3
	echo "${host##*/}" >"$host_driver/bind"
	expect_capture
}
