#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage, in the guest: score.sh [GLOB]
# Tunes each case of ./index.tsv on a new board. Prints its name, its class, the frames
# that it took, what the tool called uncertain, and what the judge saw, with tabs between.
set -eu
unset LANG
# shellcheck source=tests/bench/tune/judge.sh
. /opt/cat/tests/bench/tune/judge.sh

# classify RESULT UNCERTAIN: the tool has to name each thing that is wrong.
classify() {
	local fault

	REPLY=$1
	[[ $1 != exact && $1 != whole ]] || return 0
	REPLY=said
	for fault in ${1//,/ }; do
		[[ ,$2, == *,$fault,* ]] || REPLY=silent
	done
}

# run_case NAME MODELINE OPTIONS
run_case() {
	local json status=0 class detail frames uncertain

	board capture-hdmi
	# shellcheck disable=SC2086 # a list of options
	simctl source --mode "$2" --image "$1.ppm" $3
	rm -f /tmp/snapshot.ppm
	json=$(cat9883c-tune --json --quiet --snapshot /tmp/snapshot.ppm 2>/dev/null) || status=$?
	field '"frames":([0-9]+)' "$json" 0 && frames=$REPLY
	field '"uncertain":\[([^]]*)\]' "$json" && uncertain=${REPLY//\"/}

	# Only a refusal of the signal or of the picture says something about the case.
	case $status in
	0) detail=$(judge "$@") && classify "${detail%% *}" "$uncertain" && class=$REPLY ;;
	5 | 6) field '"error":"([^"]*)' "$json" && class=said detail="refused: $REPLY" ;;
	*) class=silent detail="failed with status $status: $json" ;;
	esac
	printf '%s\t%s\t%s\t%s\t%s\n' "$1" "${class:?the judge failed}" "$frames" "${uncertain:--}" \
		"$detail"
}

while IFS=$'\t' read -r -u 3 name modeline options; do
	# shellcheck disable=SC2053 # it is a pattern
	[[ $name != ${1:-*} ]] || run_case "$name" "$modeline" "$options"
done 3<index.tsv
