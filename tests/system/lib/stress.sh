# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For tests that keep a whole board busy. On the direct board the monitor shows the source.

# shellcheck source=tests/system/lib/digitiser.sh
. /opt/cat/tests/system/lib/digitiser.sh
# shellcheck source=tests/system/lib/monitor.sh
. /opt/cat/tests/system/lib/monitor.sh

declare -A CLIENT=([cat9883c]=0-004c [cat6612]=0-004d)
CONNECTOR_STATUS=/sys/class/drm/card0-HDMI-A-1/status

# rounds SHORT LONG: how often to repeat.
rounds() {
	local long=$(($2 * ${SCALE:-100} / 100))

	echo $((STRESS && long > $1 ? long : $1))
}

has_hosts() {
	[ "$BOARD" != direct ]
}

bind() {
	echo "${CLIENT[$1]}" >"/sys/bus/i2c/drivers/$1/bind"
}

unbind() {
	echo "${CLIENT[$1]}" >"/sys/bus/i2c/drivers/$1/unbind"
}

# probe BUS DEVICE. Newer kernels report a deferral as an error.
probe() {
	echo "$2" >"/sys/bus/$1/drivers_probe" || true
}

# It was unbound along with the transmitter, and not every kernel brings it back.
probe_display() {
	! has_hosts || probe platform display
}

is_bound() {
	[ -e "/sys/bus/i2c/drivers/$1/${CLIENT[$1]}" ]
}

has_nodes() {
	[[ -e /dev/v4l-subdev0 && -e /dev/snd/pcmC0D0p ]] || return
	if has_hosts; then
		[[ -e /dev/video0 && -e /dev/dri/card0 ]]
	else
		[ -e /dev/v4l-subdev1 ]
	fi
}

adc_ctl() {
	v4l2-ctl -d /dev/v4l-subdev0 "$@"
}

monitor_is_there() {
	local state

	echo detect >$CONNECTOR_STATUS && read -r state <$CONNECTOR_STATUS && [ "$state" = connected ]
}

# A noise picture goes in, and a noise picture shows on the monitor.
show_pictures() {
	wait_for 10 has_nodes
	send_picture noise 640x480 640x480@60
	if has_hosts; then
		wait_for 5 monitor_is_there
		lock_on 640x480p60
		kmsctl show 640x480 sent.ppm
	fi
}

start_stream() {
	has_hosts || return 0
	v4l2-ctl --stream-mmap=2 >/dev/null 2>&1 &
	stream=$!
}

stop_stream() {
	has_hosts || return 0
	kill "$stream" 2>/dev/null || true
	wait "$stream" || true
}

monitor_matches() {
	sink_has picture=yes && simctl screenshot got.ppm && pic compare sent.ppm got.ppm 1
}

expect_pictures() {
	await_sink picture=yes
	wait_for 5 monitor_matches
	has_hosts || return 0
	grab RGB3 rgb24
	pic compare sent.ppm got.ppm 1
}

# start_busy JOB:NODE...: returns once each job works.
start_busy() {
	local word

	coproc busy_tool { exec busy "$@"; }
	busy_pid=$!
	exec {busy_counts}<&"${busy_tool[0]}"
	read -r word <&"$busy_counts" || true
	[ "$word" = ready ] || fail "not all of these work: $*"
}

# stop_busy TIMES: each job has succeeded at least that often.
stop_busy() {
	local input=${busy_tool[1]} job count

	exec {input}>&-
	while read -r job count; do
		((count >= $1)) || fail "the job '$job' succeeded only $count times"
	done <&"$busy_counts"
	exec {busy_counts}<&-
	wait "$busy_pid"
}
