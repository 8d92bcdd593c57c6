#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage, in the guest: service.sh
# Runs what the service runs, and plugs in five machines of ./index.tsv, each of them twice.
set -eu
unset LANG
# shellcheck source=tests/bench/tune/judge.sh
. /opt/cat/tests/bench/tune/judge.sh

machines=(memtest circus-title voyager-title desktop-mac desktop)
most_frames=0 longest_ms=0 wrong=0

# plug NAME: waits for the service's report. Leaves it in json, and the time it took in ms.
plug() {
	local start

	IFS=$'\t' read -r _ modeline options < <(grep "^$1"$'\t' index.tsv)
	simctl source off
	# This drops the reports of later improvements to the last source.
	while read -r -t 1 -u "$reports" _; do :; done

	# shellcheck disable=SC2086 # a list of options
	simctl source --mode "$modeline" --image "$1.ppm" $options
	start=${EPOCHREALTIME/./}
	read -r -t 60 -u "$reports" json || { echo "the service did not report $1" && exit 1; }
	ms=$(((${EPOCHREALTIME/./} - start) / 1000))
	field '"frames":([0-9]+)' "$json" 0 && frames=$REPLY
}

# check NAME: judges the settings in force, and leaves the answer in result.
check() {
	result=refused
	if cat9883c-tune --quiet --steps none --snapshot /tmp/snapshot.ppm; then
		result=$(judge "$1" "$modeline" "$options")
	fi
	[[ $result == exact* ]] || wrong=$((wrong + 1))
}

target() {
	if [ "$1" -le "$2" ]; then echo met; else echo MISSED; fi
}

simctl source off
mkdir /tmp/state
exec {reports}< <(STATE_DIRECTORY=/tmp/state exec cat9883c-tune --follow --remember --json --quiet)

for round in new 'seen before'; do
	for name in "${machines[@]}"; do
		plug "$name"
		check "$name"
		printf '%-20s %-11s %3d frames %5d ms  %s\n' "$name" "$round" "$frames" $ms "$result"
		if [ "$round" = new ]; then
			most_frames=$((frames > most_frames ? frames : most_frames))
		else
			longest_ms=$((ms > longest_ms ? ms : longest_ms))
		fi
	done
done

echo "service, a new source: $most_frames frames at most; within 100: $(target $most_frames 100)"
echo "service, one seen before: $longest_ms ms at most; within 1000: $(target $longest_ms 1000)"
echo "service, exact: $((2 * ${#machines[@]} - wrong)) of $((2 * ${#machines[@]}))"
[ $wrong = 0 ]
