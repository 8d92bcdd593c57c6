# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Judges /tmp/snapshot.ppm, in the guest.

# field PATTERN TEXT DEFAULT: leaves the pattern's group in REPLY.
field() {
	REPLY=${3:-}
	[[ ! $2 =~ $1 ]] || REPLY=${BASH_REMATCH[1]}
}

# judge NAME MODELINE OPTIONS: the settings come from the driver, not from the tool's report.
judge() {
	local mode state args=()

	read -ra mode <<<"$2"
	state=$(v4l2-ctl --get-dv-timings --get-ctrl pll_divider,sampling_phase)
	field '--delay ([0-9]+)' "$3" 0 && args+=("$REPLY")
	field 'Active width: ([0-9]+)' "$state" && args+=("$REPLY")
	field 'pll_divider: ([0-9]+)' "$state" && args+=("$REPLY")
	field 'sampling_phase: ([0-9]+)' "$state" && args+=("$REPLY")
	tunescore "$1.ppm" /tmp/snapshot.ppm "${mode[1]}" "${mode[4]}" "${args[@]}"
}
