# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For tests that watch the monitor. Starting a program is slow here, so these start few.

# nap SECONDS: sleeps in a read that nothing answers.
nap() {
	[ -p /tmp/nap ] || mkfifo /tmp/nap
	read -rt "$1" <>/tmp/nap || true
}

# sink_has KEY=VALUE...: the monitor's status has all of these, each with "sink." before it.
sink_has() {
	local pair all

	IFS= read -rd '' all </sys/kernel/debug/catsim/board/status || true
	for pair; do
		[[ $all == *$'\n'"sink.$pair"$'\n'* ]] || return 1
	done
}

# assert_sink KEY=VALUE...
assert_sink() {
	sink_has "$@" || fail "the monitor does not have $*: $(simctl status)"
}

# await_sink KEY=VALUE...
await_sink() {
	local tries

	for ((tries = 0; tries < 200; tries++)); do
		! sink_has "$@" || return 0
		nap 0.1
	done
	fail "the monitor never had $*: $(simctl status)"
}

# light MODE [F.ppm]
light() {
	kmsctl show "$@"
	await_sink picture=yes
}

# change_board NAME: cheaper than another boot. It lasts for the rest of the file.
change_board() {
	kmsctl off
	simctl overlay off
	simctl overlay "/opt/cat/boards/$1.dtbo"
	simctl sink hdmi
	wait_for 5 test -e /dev/dri/card0 -a -e /dev/snd/pcmC0D0p
}
