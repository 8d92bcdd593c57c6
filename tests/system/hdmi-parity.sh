# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: it6610-peer
# Whole and damaged EDIDs give no less than they do with the kernel's ite-it66121, which leaves
# them to DRM. Each monitor gets one kind of damage, or with STRESS all kinds.

# shellcheck source=tests/system/lib/hdmi.sh
. /opt/cat/tests/system/lib/hdmi.sh

DAMAGES=(header header_thrice base_bit extension_bit extension_tag count cut)
VGA='25.175 640 656 752 800 480 490 492 525 -hsync -vsync'

# load FILE: sets $bytes.
load() {
	read -rd '' -a bytes < <(od -An -v -tu1 "$1") || true
}

save() {
	local text

	printf -v text '\\x%02x' "${bytes[@]}"
	printf %b "$text" >"$1"
}

# flip FIRST COUNT: one bit in one of these bytes.
flip() {
	local at=$(($1 + RANDOM % $2))

	((at >= ${#bytes[@]})) || bytes[at]=$((bytes[at] ^ 1 << RANDOM % 8))
}

damage() {
	case $1 in
	header) flip 0 8 ;;
	header_thrice) flip 0 2 && flip 2 3 && flip 5 3 ;;
	base_bit) flip 8 120 ;;
	extension_bit) flip 129 $((${#bytes[@]} > 128 ? ${#bytes[@]} - 129 : 1)) ;;
	extension_tag) flip 128 1 ;;
	count) bytes[126]=$((bytes[126] + 1)) bytes[127]=$((bytes[127] + 255 & 255)) ;;
	cut) bytes=("${bytes[@]:0:${#bytes[@]} > 128 ? ${#bytes[@]} - 128 : 128}") ;;
	esac
}

# Whether a CTA block in $bytes has a data block with HDMI's OUI, 00-0c-03.
says_hdmi() {
	local block at

	for ((block = 128; block < ${#bytes[@]}; block += 128)); do
		((bytes[block] == 2 && bytes[block + 1] >= 3 && bytes[block + 2] < 128)) || continue
		for ((at = block + 4; at < block + bytes[block + 2]; at += 1 + bytes[at] % 32)); do
			((at + bytes[at] % 32 < block + bytes[block + 2])) || break
			((bytes[at] >> 5 == 3 && bytes[at] % 32 >= 5)) || continue
			[ "${bytes[*]:at+1:3}" != "3 12 0" ] || return 0
		done
	done
	return 1
}

make_monitors() {
	local file kind index=0

	RANDOM=66121
	for kind in hdmi hdmi-4-blocks dvi-with-cta; do
		simctl sink $kind --save $kind.bin
	done
	[ ! -d /opt/cat/edids ] || cp /opt/cat/edids/*.bin .

	for file in *.bin; do
		for kind in "${DAMAGES[@]}"; do
			[[ -n ${STRESS:-} || $kind == "${DAMAGES[index % ${#DAMAGES[@]}]}" ]] || continue
			load "$file"
			damage "$kind"
			save "${file%.bin}-$kind.bin"
		done
		index=$((index + 1))
	done
}

# list_modes FILE
list_modes() {
	simctl sink off
	sleep 0.3
	simctl sink "$1"
	sleep 0.6
	kmsctl modes
}

# expect_modes LIST FILE
expect_modes() {
	local mode

	while read -r mode; do
		[[ $'\n'$1$'\n' == *$'\n'$mode$'\n'* ]] || fail "$2 lacks $mode"
	done <"$2.modes"
}

test_modes_and_protocol_are_at_least_those_of_ite_it66121() {
	local file bytes hdmi=0
	local -A protocols

	make_monitors
	for file in *.bin; do
		list_modes "$file" >"$file.modes"
		load "$(connector_dir)/edid"
		# Without an EDID, those are DRM's fallback modes.
		((${#bytes[@]})) || : >"$file.modes"
		if says_hdmi; then
			protocols[$file]=hdmi hdmi=$((hdmi + 1))
		else
			# These 13.5 MHz modes need pixel repetition, which DVI cannot signal.
			sed -Ei '/^720x(240|288|480i|576i)@/d' "$file.modes"
		fi
	done
	((hdmi >= 3))

	board hdmi-24
	kmsctl show "$VGA"

	for file in *.bin; do
		expect_modes "$(list_modes "$file")" "$file"
		wait_status sink.picture yes
		[ -z "${protocols[$file]:-}" ] || assert_eq hdmi "$(status sink.protocol)" "$file"
	done
}
