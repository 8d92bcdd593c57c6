#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What sim/run promises to the scripts that call it.

top=$(dirname "$0")/../..
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

run() {
	"$top/sim/run" --fast "$@" >"$work/out" 2>"$work/err"
}

check() {
	if "$1"; then
		echo "ok lab: $1"
	else
		echo "not ok lab: $1"
		tail -n 20 "$work/out" "$work/err" | sed 's/^/#   /'
	fi
}

passes_arguments_output_status_and_files() {
	mkdir "$work/a, b"
	echo in >"$work/a, b/in"
	# shellcheck disable=SC2016 # the guest expands it
	run --board none --share "$work/a, b" -- \
		sh -c 'sleep 999 & cp in copy; printf "%s\0" "$1"; echo err >&2; exit 7' sh "it's \$x"
	[ $? = 7 ] && cmp -s "$work/out" <(printf '%s\0' "it's \$x") && grep -qx err "$work/err" &&
		[ "$(cat "$work/a, b/copy")" = in ]
}

fails_on_a_violation() {
	run i2cset -y -f 0 0x4c 0x16 1
	[ $? = 120 ] && grep -q adc-bad-write "$work/err"
}

fails_on_a_kernel_warning() {
	run --board none sh -c 'echo "<4>WARNING: on purpose" >/dev/kmsg'
	[ $? = 120 ] && grep -q 'on purpose' "$work/err"
}

ends_a_hung_guest() {
	run --board none --timeout 2 sleep infinity
	[ $? = 124 ] && grep -q 'ended after 2 s' "$work/err"
}

refuses_an_unknown_board() {
	run --board breadboard true
	[ $? = 125 ] && grep -q 'capture-hdmi' "$work/err"
}

check passes_arguments_output_status_and_files
check fails_on_a_violation
check fails_on_a_kernel_warning
check ends_a_hung_guest
check refuses_an_unknown_board
